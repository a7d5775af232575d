package rebateadvisor.precompute.marketdata;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import rebateadvisor.solver.model.InvalidInputException;

/** Joins the columns of one CSV file to an event's fields, once for all of its rows. */
final class Columns {
  private static final Set<Field> NUMBERS =
      EnumSet.of(
          Field.BID,
          Field.BID_SIZE,
          Field.ASK,
          Field.ASK_SIZE,
          Field.NEXT_BID,
          Field.NEXT_ASK,
          Field.PRICE,
          Field.SIZE,
          Field.DELTA,
          Field.VEGA,
          Field.SPOT,
          Field.VARIANCE,
          Field.QUANTITY);

  /** What R, data frames and databases write for an empty cell. */
  private static final Set<String> NO_VALUE = Set.of("na", "n/a", "nan", "null", "none", "\\n");

  private record Read(String name, CsvCells.Text cell, boolean number) {}

  private final String place;
  private final CsvHeader header;
  private final CsvCells cells;
  private final EventFields fields;
  private final @Nullable String statedSymbol;
  private final DecimalMark decimalMark;
  private final List<Read> read = new ArrayList<>();

  Columns(
      String place,
      CsvHeader header,
      CsvCells cells,
      EventFields fields,
      @Nullable String statedSymbol) {
    this.place = place;
    this.header = header;
    this.cells = cells;
    this.fields = fields;
    this.statedSymbol = statedSymbol;
    decimalMark = new DecimalMark(header.separator());
  }

  boolean has(String name) {
    return header.names().contains(name);
  }

  /** The column's cell in whichever row is the present one. */
  CharSequence text(String name) {
    return cell(name, false);
  }

  /** As {@link #text}, with a decimal comma made a point. */
  CharSequence number(String name) {
    return cell(name, true);
  }

  CharSequence bind(Field field, String name) {
    CharSequence cell = cell(name, NUMBERS.contains(field));
    fields.bind(field, cell);
    return cell;
  }

  /** Binds a field to text that the layout writes. */
  Derived derive(Field field) {
    Derived text = new Derived();
    fields.bind(field, text);
    return text;
  }

  /** For a file of nothing but quotes. */
  void bindQuotes(String bid, String bidSize, String ask, String askSize) {
    fields.bind(Field.TYPE, "quote");
    bind(Field.BID, bid);
    bind(Field.BID_SIZE, bidSize);
    bind(Field.ASK, ask);
    bind(Field.ASK_SIZE, askSize);
  }

  void bindSymbol(String name) {
    if (has(name)) {
      bind(Field.SYMBOL, name);
    } else if (statedSymbol != null) {
      fields.bind(Field.SYMBOL, statedSymbol.strip());
    } else {
      throw refusal("the file has no " + name + " column, so --data-symbol must name its option");
    }
  }

  InvalidInputException refusal(String problem) {
    return new InvalidInputException(place + ": " + problem);
  }

  /** Checks the shape of the present row, and mends its numbers in place. */
  void acceptRow() {
    int width = header.names().size();
    int count = cells.count();
    while (count > width && cells.column(count - 1).isEmpty()) {
      count--;
    }
    // A short row may be a file cut in the middle of a number; a long one has shifted its cells.
    if (count != width) {
      throw new BadEventException(
          RejectReason.BAD_VALUE,
          "a row must have the header's " + width + " cells, but has " + count);
    }
    for (int i = 0; i < read.size(); i++) {
      Read column = read.get(i);
      // A stray quotation mark would otherwise swallow the rows after it.
      if (column.cell.spansLines()) {
        throw BadEventException.badValue(column.name, "be on one line", column.cell.raw());
      }
      if (column.number && !column.cell.isEmpty()) {
        if (column.cell.charAt(0) > '9' && meansNoValue(column.cell)) {
          column.cell.shorten("");
        } else {
          decimalMark.makePoint(column.name, column.cell);
        }
      }
    }
  }

  static boolean meansNoValue(CharSequence cell) {
    return NO_VALUE.contains(cell.toString().toLowerCase(Locale.ROOT));
  }

  private CharSequence cell(String name, boolean number) {
    int index = header.names().indexOf(name);
    if (index < 0) {
      throw refusal("the header must have the column " + name + ", but lacks it");
    }
    if (index != header.names().lastIndexOf(name)) {
      throw refusal("columns must differ, but " + name + " is there twice");
    }
    CsvCells.Text cell = cells.column(index);
    if (read.stream().noneMatch(column -> column.name.equals(name))) {
      read.add(new Read(name, cell, number));
    }
    return cell;
  }
}
