package rebateadvisor.precompute.marketdata.layout;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import java.io.IOException;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.Iterator;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import rebateadvisor.precompute.events.BadEventException;
import rebateadvisor.precompute.events.EventFields;
import rebateadvisor.precompute.events.EventJson;
import rebateadvisor.precompute.marketdata.csv.Columns;
import rebateadvisor.precompute.marketdata.csv.CsvCells;
import rebateadvisor.precompute.marketdata.csv.CsvHeader;
import rebateadvisor.precompute.marketdata.csv.DateSpellings;
import rebateadvisor.precompute.marketdata.rows.EventRow;
import rebateadvisor.precompute.marketdata.rows.Lines;
import rebateadvisor.precompute.marketdata.rows.ReadOptions;
import rebateadvisor.precompute.marketdata.rows.RowTally.Fate;
import rebateadvisor.precompute.marketdata.rows.Rows;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.InvalidInputException;

/** A CSV file of any layout, from the line after its header. */
public final class CsvRows implements Rows {
  private final Path file;
  private final CsvHeader header;
  private final long headerLine;
  private final @Nullable ZoneId zone;
  private final CsvCells cells = new CsvCells();
  private final EventFields fields;
  private final Columns columns;
  private final CsvLayout layout;
  private final BiConsumer<Fate, EventRow> leftOut;
  private final Iterator<CsvCells> records;
  private long line;
  private long tsNanos;

  /** A row that the layout leaves out goes to {@code leftOut}, with only its time and symbol. */
  public CsvRows(
      Path file,
      CsvHeader header,
      Function<Columns, CsvLayout> layoutOf,
      Lines lines,
      ReadOptions options,
      BiConsumer<Fate, EventRow> leftOut)
      throws IOException {
    this.file = file;
    this.header = header;
    this.leftOut = leftOut;
    headerLine = lines.number();
    line = headerLine;
    fields = new EventFields(new DateSpellings(options.dateOrder())::toIso);
    columns = new Columns(EventRow.place(file, line), header, cells, fields, options.symbol());
    layout = layoutOf.apply(columns);
    zone = layout.zone(options.zone());
    records =
        CsvReader.builder()
            .fieldSeparator(header.separator())
            .allowExtraFields(true)
            .allowMissingFields(true)
            .maxBufferSize(EventJson.MAX_RECORD_BYTES)
            .build(cells, lines.rest())
            .iterator();
  }

  public boolean inTimeOrder() {
    return layout.inTimeOrder();
  }

  @Override
  public @Nullable EventRow next() {
    while (advance()) {
      line = headerLine + cells.line();
      try {
        columns.acceptRow();
        Fate fate = layout.prepareRow();
        Event event = fate == Fate.USED ? fields.toEvent(zone) : fields.toEmptyTrade(zone);
        tsNanos = event.tsNanos();
        EventRow row = new EventRow(file, line, tsNanos, event, null, null);
        if (fate == Fate.USED) {
          return row;
        }
        leftOut.accept(fate, row);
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
}
