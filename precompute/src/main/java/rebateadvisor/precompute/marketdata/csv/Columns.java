package rebateadvisor.precompute.marketdata.csv;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import rebateadvisor.precompute.events.BadEventException;
import rebateadvisor.precompute.events.EventField;
import rebateadvisor.precompute.events.EventFields;
import rebateadvisor.precompute.events.RejectReason;
import rebateadvisor.precompute.marketdata.rows.ReadOptions;
import rebateadvisor.solver.model.InvalidInputException;
import rebateadvisor.solver.model.Symbols;

/** Joins the columns of one CSV file to an event's fields, once for all of its rows. */
public final class Columns {
  private static final Set<EventField> NUMBERS =
      EnumSet.of(
          EventField.BID,
          EventField.BID_SIZE,
          EventField.ASK,
          EventField.ASK_SIZE,
          EventField.NEXT_BID,
          EventField.NEXT_ASK,
          EventField.PRICE,
          EventField.SIZE,
          EventField.DELTA,
          EventField.VEGA,
          EventField.SPOT,
          EventField.VARIANCE,
          EventField.QUANTITY,
          EventField.STRIKE);

  /** What R, data frames and databases write for an empty cell. */
  private static final Set<String> NO_VALUE = Set.of("na", "n/a", "nan", "null", "none", "\\n");

  private record Read(String name, CsvCells.Text cell, boolean number) {}

  private final String place;
  private final CsvHeader header;
  private final CsvCells cells;
  private final EventFields fields;
  private final @Nullable String statedSymbol;
  private final DecimalMark decimalMark;
  private final DateSpellings dates;
  private CharSequence symbol = "";
  private final List<Read> read = new ArrayList<>();
  private final List<Runnable> derivations = new ArrayList<>();

  public Columns(
      String place, CsvHeader header, CsvCells cells, EventFields fields, ReadOptions options) {
    this.place = place;
    this.header = header;
    this.cells = cells;
    this.fields = fields;
    statedSymbol = options.symbol();
    dates = new DateSpellings(options.dateOrder());
    decimalMark = new DecimalMark(header.separator());
  }

  public boolean has(String name) {
    return header.names().contains(name);
  }

  /** The column's cell in whichever row is the present one. */
  public CharSequence text(String name) {
    return cell(name, false);
  }

  /** Always empty if the file has no such column. */
  public CharSequence textIfAny(String name) {
    return has(name) ? text(name) : "";
  }

  /** As {@link #text}, with a decimal comma made a point. */
  public CharSequence number(String name) {
    return cell(name, true);
  }

  public CharSequence bind(EventField field, String name) {
    CharSequence cell = cell(name, NUMBERS.contains(field));
    bindText(field, cell);
    return cell;
  }

  /** Binds a field to text that the layout writes. */
  public DerivedText derive(EventField field) {
    DerivedText text = new DerivedText();
    bindText(field, text);
    return text;
  }

  /**
   * Binds a field to text that is worked out from each row's cells, in the order of these calls.
   */
  public CharSequence derive(EventField field, Supplier<CharSequence> ofRow) {
    DerivedText text = derive(field);
    derivations.add(() -> text.set(ofRow.get()));
    return text;
  }

  private void bindText(EventField field, CharSequence text) {
    fields.bind(field, text);
    symbol = field == EventField.SYMBOL ? text : symbol;
  }

  /** The present row's, canonical; null if it has none. */
  public @Nullable String symbol() {
    return symbol.isEmpty() ? null : Symbols.canonical(symbol.toString());
  }

  /** For dates other than the row's time. */
  public DateSpellings dates() {
    return dates;
  }

  /** For a file of nothing but quotes. */
  public void bindQuotes(String bid, String bidSize, String ask, String askSize) {
    fields.bind(EventField.TYPE, "quote");
    bind(EventField.BID, bid);
    bind(EventField.BID_SIZE, bidSize);
    bind(EventField.ASK, ask);
    bind(EventField.ASK_SIZE, askSize);
  }

  /** For a file of nothing but trades. */
  public void bindTrades(String price, String size) {
    fields.bind(EventField.TYPE, "trade");
    bind(EventField.PRICE, price);
    bind(EventField.SIZE, size);
  }

  public void bindSymbol(String name) {
    if (has(name)) {
      bind(EventField.SYMBOL, name);
    } else if (statedSymbol != null) {
      fields.bind(EventField.SYMBOL, statedSymbol.strip());
    } else {
      throw refusal("the file has no " + name + " column, so --data-symbol must name its option");
    }
  }

  public InvalidInputException refusal(String problem) {
    return new InvalidInputException(place + ": " + problem);
  }

  /** Checks the shape of the present row. */
  public void requireWhole() {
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
    }
  }

  /** Gives the present row's numbers a decimal point, in place, and then derives its fields. */
  public void prepareRow() {
    // A symbol that a layout spells is not yet this row's.
    if (symbol instanceof DerivedText spelt) {
      spelt.set("");
    }
    for (int i = 0; i < read.size(); i++) {
      Read column = read.get(i);
      if (column.number && !column.cell.isEmpty()) {
        if (column.cell.charAt(0) > '9' && meansNoValue(column.cell)) {
          column.cell.shorten("");
        } else {
          decimalMark.makePoint(column.name, column.cell);
        }
      }
    }
    for (int i = 0; i < derivations.size(); i++) {
      derivations.get(i).run();
    }
  }

  public static boolean meansNoValue(CharSequence cell) {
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
