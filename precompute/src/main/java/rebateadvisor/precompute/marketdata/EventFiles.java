package rebateadvisor.precompute.marketdata;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.LongConsumer;
import java.util.function.Predicate;
import org.apache.commons.io.IOUtils;
import org.jspecify.annotations.Nullable;
import rebateadvisor.precompute.events.BadEventException;
import rebateadvisor.precompute.marketdata.csv.Columns;
import rebateadvisor.precompute.marketdata.csv.CsvHeader;
import rebateadvisor.precompute.marketdata.dbn.DbnFile;
import rebateadvisor.precompute.marketdata.dbn.DbnRows;
import rebateadvisor.precompute.marketdata.dbn.Definitions;
import rebateadvisor.precompute.marketdata.layout.CsvLayout;
import rebateadvisor.precompute.marketdata.layout.CsvRows;
import rebateadvisor.precompute.marketdata.layout.PlainLayout;
import rebateadvisor.precompute.marketdata.rows.EventRow;
import rebateadvisor.precompute.marketdata.rows.FileNotes;
import rebateadvisor.precompute.marketdata.rows.JsonRows;
import rebateadvisor.precompute.marketdata.rows.Lines;
import rebateadvisor.precompute.marketdata.rows.MergedRows;
import rebateadvisor.precompute.marketdata.rows.ReadOptions;
import rebateadvisor.precompute.marketdata.rows.RowTally.Fate;
import rebateadvisor.precompute.marketdata.rows.Rows;
import rebateadvisor.precompute.marketdata.rows.SingleTrades;
import rebateadvisor.precompute.marketdata.rows.SortedRows;
import rebateadvisor.precompute.text.FileErrors;
import rebateadvisor.precompute.text.TextFiles;
import rebateadvisor.solver.model.InvalidInputException;

/**
 * Streams files of market CSV, DBN or JSON, told apart by content, merged by time. Files that may
 * be grouped by symbol are sorted first; the others keep their own order. Not thread-safe.
 */
public final class EventFiles implements AutoCloseable {
  /** Room for a title or notes above the header. */
  private static final int MAX_LINES_BEFORE_HEADER = 20;

  private final ReadOptions options;
  private final FileNotes notes;
  private final Definitions definitions = new Definitions();
  private final List<Closeable> readers = new ArrayList<>();
  private final List<Rows> sources = new ArrayList<>();
  private final List<Rows> unsorted = new ArrayList<>();
  private final SortedRows sorted;
  private final Set<String> columnNames = new HashSet<>();
  private Predicate<EventRow> wanted = row -> true;
  private BiConsumer<Fate, EventRow> leftOut = (fate, row) -> {};
  private long fromNanos = Long.MIN_VALUE;
  private long toNanos = Long.MAX_VALUE;
  private boolean anyWithin;
  private boolean anyOutside;
  private long leftOutRows;
  private @Nullable Rows merged;

  private EventFiles(ReadOptions options) {
    this.options = options;
    notes = new FileNotes(this::leaveOut, options.venue());
    sorted = new SortedRows(unsorted, SortedRows.RUN_ROWS, options.zone());
  }

  /** Opens files that need nothing stated about them. */
  public static EventFiles open(List<Path> files) {
    return open(files, ReadOptions.NONE, bytes -> {});
  }

  /**
   * Opens files and reads their headers; {@code progress} hears of each lot of stored bytes read.
   */
  public static EventFiles open(List<Path> files, ReadOptions options, LongConsumer progress) {
    EventFiles events = new EventFiles(options);
    try {
      Set<Path> seen = new HashSet<>();
      for (Path file : files) {
        if (seen.add(file.toAbsolutePath().normalize())) {
          events.add(file, progress);
        }
      }
      events.requireMappedColumns();
      return events;
    } catch (IOException e) {
      events.close();
      throw new UncheckedIOException(e);
    } catch (RuntimeException e) {
      events.close();
      throw e;
    }
  }

  /** The next row, good or bad, or null at the end. */
  public @Nullable EventRow next() {
    try {
      if (merged == null) {
        merged =
            new SingleTrades(
                sources.size() == 1 ? sources.get(0) : new MergedRows(sources),
                notes.trades(),
                this::leaveOut);
      }
      EventRow row = merged.next();
      if (row == null && anyOutside && !anyWithin) {
        throw new InvalidInputException(
            "--from and --to must take in some of the data, but leave out all of it");
      }
      return row;
    } catch (IOException e) {
      throw FileErrors.failure("cannot read the data", e);
    }
  }

  /** Reasons to doubt the rows read so far. */
  public List<String> warnings() {
    return notes.warnings();
  }

  /** The options that files of definitions among these define. */
  public Collection<Definitions.OptionDefinition> definedOptions() {
    return definitions.options();
  }

  /** How many rows were so far left out as irregular, cancelled or repeated. */
  public long leftOutRows() {
    return leftOutRows;
  }

  /**
   * Drops unwanted rows as they are read, so that they are never sorted. Call it before reading.
   */
  public void screen(Predicate<EventRow> wanted, BiConsumer<Fate, EventRow> leftOut) {
    this.wanted = wanted;
    this.leftOut = leftOut;
  }

  /** Drops the good rows before one time and from another on. Call it before reading. */
  public void keepBetween(long fromNanos, long toNanos) {
    this.fromNanos = fromNanos;
    this.toNanos = toNanos;
  }

  @Override
  public void close() {
    readers.forEach(IOUtils::closeQuietly);
    sorted.close();
  }

  private void add(Path file, LongConsumer progress) throws IOException {
    InputStream in = TextFiles.openBytes(file, progress);
    readers.add(in);
    if (!TextFiles.isDbn(in)) {
      add(file, new Lines(file, TextFiles.text(file, in)));
      return;
    }
    DbnFile dbn = new DbnFile(file, in);
    if (dbn.holdsDefinitions()) {
      // At once, as the other files' records may need their symbols.
      definitions.addAll(dbn);
    } else {
      add(new DbnRows(dbn, definitions, options, notes), true);
    }
  }

  private void add(Path file, Lines lines) throws IOException {
    if (lines.startsJsonArray()) {
      add(JsonRows.ofArray(file, lines.rest(), options.zone()), true);
      return;
    }
    String first = lines.nextNotBlank();
    if (first == null) {
      throw new InvalidInputException(file + " must hold market data, but is empty");
    }
    if (first.stripLeading().startsWith("{")
        || file.toString().matches("(?i).*\\.(jsonl|ndjson)(\\.gz|\\.zst)?")) {
      add(new JsonRows(file, first, lines, options.zone()), true);
      return;
    }
    String line = first;
    for (int i = 0; line != null && i < MAX_LINES_BEFORE_HEADER; i++) {
      for (CsvHeader header : CsvHeader.readings(line)) {
        Function<Columns, CsvLayout> layout = CsvLayout.of(header.names(), options);
        if (layout != null) {
          columnNames.addAll(header.names());
          CsvRows rows = new CsvRows(file, header, layout, lines, options, notes);
          add(rows, rows.inTimeOrder());
          return;
        }
      }
      line = lines.nextNotBlank();
    }
    throw new InvalidInputException(
        file
            + " must be JSON Lines, a file of Databento, ThetaData, Cboe, Polygon or Tardis, or CSV"
            + " with the header ts,symbol,type,bid,bid_size,ask,ask_size,price,size,aggressor, but"
            + " starts "
            + BadEventException.shown(first)
            + "; --columns maps other names, as in --columns ts=Time,bid=BidPrice");
  }

  private void add(Rows rows, boolean inTimeOrder) {
    Rows screened =
        () -> {
          EventRow row = rows.next();
          while (row != null && !(isWithin(row) && wanted.test(row))) {
            row = rows.next();
          }
          return row;
        };
    if (inTimeOrder && !options.sort()) {
      sources.add(screened);
      return;
    }
    if (unsorted.isEmpty()) {
      sources.add(sorted);
    }
    unsorted.add(screened);
  }

  private boolean isWithin(EventRow row) {
    boolean within = row.event() == null || (row.tsNanos() >= fromNanos && row.tsNanos() < toNanos);
    anyWithin |= within;
    anyOutside |= !within;
    return within;
  }

  private void leaveOut(Fate fate, EventRow row) {
    leftOutRows++;
    leftOut.accept(fate, row);
  }

  /** A misspelt optional column would otherwise be read as empty. */
  private void requireMappedColumns() {
    options
        .columns()
        .forEach(
            (field, name) -> {
              if (!columnNames.containsAll(PlainLayout.mappedNames(field, name))) {
                throw new InvalidInputException(
                    "--columns must name columns of the data, but no file has "
                        + BadEventException.shown(name));
              }
            });
  }
}
