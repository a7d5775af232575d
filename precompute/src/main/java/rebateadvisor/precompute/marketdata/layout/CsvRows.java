package rebateadvisor.precompute.marketdata.layout;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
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
import rebateadvisor.precompute.marketdata.rows.FileNotes;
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
  private final FileNotes notes;
  private final Deque<EventRow> ready = new ArrayDeque<>();
  private final Consumer<Event> emitted = this::emitted;
  private boolean finished;
  private final Iterator<CsvCells> records;
  private long line;
  private long tsNanos;

  /** A row that the layout leaves out goes to the notes, with only its time and symbol. */
  public CsvRows(
      Path file,
      CsvHeader header,
      Function<Columns, CsvLayout> layoutOf,
      Lines lines,
      ReadOptions options,
      FileNotes notes) {
    this.file = file;
    this.header = header;
    this.notes = notes;
    headerLine = lines.number();
    line = headerLine;
    fields = new EventFields(new DateSpellings(options.dateOrder())::toIso);
    columns = new Columns(EventRow.place(file, line), header, cells, fields, options);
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
    while (ready.isEmpty() && !finished) {
      finished = !advance();
      if (finished) {
        layout.finish(emitted);
      } else {
        line = headerLine + cells.line();
        readRow();
      }
    }
    return ready.poll();
  }

  private void readRow() {
    boolean whole = false;
    try {
      columns.requireWhole();
      whole = true;
      columns.prepareRow();
      Fate fate = layout.prepareRow();
      if (fate == Fate.USED && notes.isOtherVenue(layout.venue())) {
        leaveOut(Fate.OTHER_VENUE);
      } else if (fate == Fate.USED) {
        use(fields.toEvent(zone));
      } else {
        leaveOut(fate);
      }
    } catch (BadEventException e) {
      List<String> texts = cells.copy();
      ready.clear();
      if (!texts.stream().allMatch(String::isBlank) && !header.isRepeatedBy(texts)) {
        ready.add(new EventRow(file, line, tsNanos, null, whole ? columns.symbol() : null, e));
      }
    }
  }

  private void use(Event event) {
    tsNanos = event.tsNanos();
    if (event instanceof Event.OfOption ofOption) {
      notes.requireOneMarket(ofOption.symbol(), layout.market(event), file);
    }
    if (event instanceof Event.Trade trade) {
      if (!layout.tradeId().isEmpty() && notes.trades().isRepeat(trade, layout.tradeId())) {
        notes.leaveOut(Fate.REPEATED_TRADE, row(trade));
        return;
      }
      Optional.ofNullable(layout.cancellableOn())
          .ifPresent(venue -> notes.trades().report(row(trade), trade, venue));
    }
    layout.emit(event, emitted);
    FileNotes.Doubt doubt = layout.doubt();
    if (doubt != null) {
      notes.doubt(doubt, row(event));
    }
  }

  private void leaveOut(Fate fate) {
    Event empty = fields.toEmptyTrade(zone);
    tsNanos = empty.tsNanos();
    notes.leaveOut(fate, row(empty));
    CharSequence venue = layout.cancellableOn();
    try {
      if (venue != null && fields.toEvent(zone) instanceof Event.Trade trade) {
        if (fate == Fate.CANCELLED && layout.cancelsEarlierRow()) {
          notes.trades().cancel(trade, venue);
        } else {
          notes.trades().report(row(trade), trade, venue);
        }
      }
    } catch (BadEventException noPrice) {
      /* Then it is like no regular trade. */
    }
  }

  private void emitted(Event event) {
    ready.add(row(event));
  }

  private EventRow row(Event event) {
    return new EventRow(file, line, event.tsNanos(), event, null, null);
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
