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
  private final Iterator<CsvCells.Row> records;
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
    }
    records =
        CsvReader.builder()
            .fieldSeparator(header.separator())
            .allowExtraFields(true)
            .allowMissingFields(true)
            .maxBufferSize(EventJson.MAX_RECORD_BYTES)
            .build(new CsvCells(columns.length), lines.rest())
            .iterator();
  }

  @Override
  public @Nullable EventRow next() {
    for (CsvCells.Row record = nextRecord(); record != null; record = nextRecord()) {
      line = headerLine + record.line();
      try {
        Event event = fields(record.cells()).toEvent(zone);
        tsNanos = event.tsNanos();
        return new EventRow(file, line, tsNanos, event, null, null);
      } catch (BadEventException e) {
        List<String> cells = record.cells();
        if (!cells.stream().allMatch(String::isBlank) && !header.isRepeatedBy(cells)) {
          return new EventRow(file, line, tsNanos, null, null, e.getMessage());
        }
      }
    }
    return null;
  }

  private CsvCells.@Nullable Row nextRecord() {
    try {
      return records.hasNext() ? records.next() : null;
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

  private EventFields fields(List<String> cells) {
    int count = cells.size();
    while (count > columns.length && cells.get(count - 1).isBlank()) {
      count--;
    }
    // A short row may be a file cut in the middle of a number; a long one has shifted its cells.
    if (count != columns.length) {
      throw new BadEventException(
          RejectReason.BAD_VALUE,
          "a row must have the header's " + columns.length + " cells, but has " + count);
    }
    EventFields fields = new EventFields();
    for (int i = 0; i < count; i++) {
      Field field = columns[i];
      String cell = cells.get(i);
      // A stray quotation mark would otherwise swallow the rows after it.
      if (cell.indexOf('\n') >= 0 && field != null) {
        throw BadEventException.badValue(field.label(), "be on one line", cell);
      }
      if (field != null) {
        fields.set(field, cell);
      }
    }
    return fields;
  }
}
