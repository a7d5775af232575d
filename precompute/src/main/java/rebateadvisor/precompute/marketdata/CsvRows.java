package rebateadvisor.precompute.marketdata;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import java.io.IOException;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.InvalidInputException;

/** The plain market CSV, from the line after its header. */
final class CsvRows implements Rows {
  private final Path file;
  private final CsvHeader header;
  private final long headerLine;
  private final @Nullable ZoneId zone;
  private final @Nullable Field[] columns;
  private final CsvCells cells = new CsvCells();
  private final EventFields fields = new EventFields();
  private final Iterator<CsvCells> records;
  private long line;
  private long tsNanos;

  CsvRows(Path file, CsvHeader header, Lines lines, @Nullable ZoneId zone) throws IOException {
    this.file = file;
    this.header = header;
    this.zone = zone;
    headerLine = lines.number();
    line = headerLine;
    List<String> names = header.names();
    columns = new Field[names.size()];
    for (int i = 0; i < columns.length; i++) {
      columns[i] = Field.labelled(names.get(i));
      if (columns[i] != null && names.indexOf(names.get(i)) < i) {
        throw new InvalidInputException(
            EventRow.place(file, line)
                + ": columns must differ, but "
                + names.get(i)
                + " is there twice");
      }
      Field field = columns[i];
      if (field != null) {
        fields.bind(field, cells.column(i));
      }
    }
    records =
        CsvReader.builder()
            .fieldSeparator(header.separator())
            .allowExtraFields(true)
            .allowMissingFields(true)
            .maxBufferSize(EventJson.MAX_RECORD_BYTES)
            .build(cells, lines.rest())
            .iterator();
  }

  @Override
  public @Nullable EventRow next() {
    while (advance()) {
      line = headerLine + cells.line();
      try {
        requireWholeRow();
        Event event = fields.toEvent(zone);
        tsNanos = event.tsNanos();
        return new EventRow(file, line, tsNanos, event, null, null);
      } catch (BadEventException e) {
        List<String> texts = cells.copy();
        if (!texts.stream().allMatch(String::isBlank) && !header.isRepeatedBy(texts)) {
          return new EventRow(file, line, tsNanos, null, null, e.getMessage());
        }
      }
    }
    return null;
  }

  /** Puts the next row in the cells; false at the end. */
  private boolean advance() {
    try {
      if (!records.hasNext()) {
        return false;
      }
      records.next();
      return true;
    } catch (CsvParseException e) {
      if (e.getCause() instanceof InvalidInputException undecodable) {
        throw undecodable;
      }
      throw new InvalidInputException(
          "%s: the next row must be CSV of at most %s characters, with each quotation mark closed"
              .formatted(EventRow.place(file, line), EventJson.MAX_RECORD_BYTES),
          e);
    }
  }

  private void requireWholeRow() {
    int count = cells.count();
    while (count > columns.length && cells.column(count - 1).isEmpty()) {
      count--;
    }
    // A short row may be a file cut in the middle of a number; a long one has shifted its cells.
    if (count != columns.length) {
      throw new BadEventException(
          RejectReason.BAD_VALUE,
          "a row must have the header's " + columns.length + " cells, but has " + count);
    }
    for (int i = 0; i < count; i++) {
      Field field = columns[i];

      // A stray quotation mark would otherwise swallow the rows after it.
      if (field != null && cells.column(i).spansLines()) {
        throw BadEventException.badValue(field.label(), "be on one line", cells.column(i).raw());
      }
    }
  }
}
