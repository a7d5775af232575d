package rebateadvisor.precompute.marketdata;

import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Set;
import org.apache.commons.io.IOUtils;
import org.jspecify.annotations.Nullable;
import rebateadvisor.precompute.text.TextFiles;
import rebateadvisor.solver.model.InvalidInputException;

/**
 * Streams files of plain market CSV or JSON Lines, told apart by content, merged by time. Each
 * file's own order is kept, and a tie goes to the file listed first. Not thread-safe.
 */
public final class EventFiles implements AutoCloseable {
  /** Room for a title or notes above the header. */
  private static final int MAX_LINES_BEFORE_HEADER = 20;

  private record Head(EventRow row, int order, Rows rest) {}

  private final List<Reader> readers = new ArrayList<>();
  private final PriorityQueue<Head> heads =
      new PriorityQueue<>(
          Comparator.comparingLong((Head head) -> head.row.tsNanos())
              .thenComparingInt(Head::order));

  private EventFiles() {}

  /** Opens files whose times all carry a zone. */
  public static EventFiles open(List<Path> files) {
    return open(files, null);
  }

  /** Opens files in which a time with no zone of its own is in {@code zone}. */
  public static EventFiles open(List<Path> files, @Nullable ZoneId zone) {
    EventFiles events = new EventFiles();
    try {
      Set<Path> seen = new HashSet<>();
      for (Path file : files) {
        if (!seen.add(file.toAbsolutePath().normalize())) {
          throw new InvalidInputException(
              "data files must differ, but " + file + " is listed twice");
        }
        Reader reader = TextFiles.open(file);
        events.readers.add(reader);
        events.advance(rowsOf(file, new Lines(file, reader), zone), seen.size());
      }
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
    Head head = heads.poll();
    if (head == null) {
      return null;
    }
    try {
      advance(head.rest, head.order);
    } catch (IOException e) {
      throw new UncheckedIOException("cannot read " + head.row.file(), e);
    }
    return head.row;
  }

  @Override
  public void close() {
    readers.forEach(IOUtils::closeQuietly);
  }

  private void advance(Rows rows, int order) throws IOException {
    EventRow row = rows.next();
    if (row != null) {
      heads.add(new Head(row, order, rows));
    }
  }

  private static Rows rowsOf(Path file, Lines lines, @Nullable ZoneId zone) throws IOException {
    String first = lines.nextNotBlank();
    if (first == null) {
      throw new InvalidInputException(file + " must hold market data, but is empty");
    }
    if (first.stripLeading().startsWith("{")
        || file.toString().matches("(?i).*\\.(jsonl|ndjson)(\\.gz)?")) {
      return new JsonRows(file, first, lines, zone);
    }
    String line = first;
    for (int i = 0; line != null && i < MAX_LINES_BEFORE_HEADER; i++) {
      CsvHeader header = CsvHeader.of(line);
      if (header != null) {
        return new CsvRows(file, header, lines, zone);
      }
      line = lines.nextNotBlank();
    }
    throw new InvalidInputException(
        file
            + " must be JSON Lines, or CSV with the header"
            + " ts,symbol,type,bid,bid_size,ask,ask_size,price,size,aggressor, but starts "
            + BadEventException.shown(first));
  }
}
