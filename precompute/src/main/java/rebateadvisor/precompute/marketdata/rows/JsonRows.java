package rebateadvisor.precompute.marketdata.rows;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import rebateadvisor.precompute.events.BadEventException;
import rebateadvisor.precompute.events.EventJson;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.InvalidInputException;

/** A file of JSON Lines, or of one JSON array. Events are parsed in batches, on all cores. */
public final class JsonRows implements Rows {
  private static final int BATCH_LINES = 1_024;
  private static final int BATCH_CHARS = 1 << 20;

  record Line(long number, String text) {}

  /** Gives each event's text, and null at the end. */
  interface Source {
    @Nullable Line next() throws IOException;
  }

  private final Path file;
  private final Source source;
  private final @Nullable ZoneId zone;

  /** A pipe may be slow to give its next line, and its rows must not wait for that. */
  private final int batchLines;

  private Iterator<EventRow> parsed = Collections.emptyIterator();
  private @Nullable Exception failure;
  private long tsNanos;

  public JsonRows(Path file, String firstLine, Lines lines, @Nullable ZoneId zone) {
    this(
        file,
        () -> {
          String text = lines.nextNotBlank();
          return text == null ? null : new Line(lines.number(), text);
        },
        zone);
    parsed = List.of(parse(new Line(lines.number(), firstLine))).iterator();
  }

  private JsonRows(Path file, Source source, @Nullable ZoneId zone) {
    this.file = file;
    this.source = source;
    this.zone = zone;
    batchLines = Files.isRegularFile(file) ? BATCH_LINES : 1;
  }

  public static JsonRows ofArray(Path file, Reader text, @Nullable ZoneId zone) throws IOException {
    return new JsonRows(file, new JsonArray(file, text), zone);
  }

  @Override
  public @Nullable EventRow next() throws IOException {
    if (!parsed.hasNext() && failure == null) {
      parsed = readBatch().parallelStream().map(this::parse).toList().iterator();
    }
    if (!parsed.hasNext()) {
      if (failure instanceof IOException unreadable) {
        throw unreadable;
      }
      if (failure instanceof InvalidInputException refused) {
        throw refused;
      }
      return null;
    }
    EventRow row = parsed.next();
    if (row.event() == null) {
      return new EventRow(
          file, row.line(), tsNanos, null, row.rawJson(), row.problem(), null, row.withdrawal());
    }
    tsNanos = row.tsNanos();
    return row;
  }

  /** A failure is kept until the rows before it have been given. */
  private List<Line> readBatch() {
    List<Line> batch = new ArrayList<>();
    try {
      for (int chars = 0; batch.size() < batchLines && chars < BATCH_CHARS; ) {
        Line line = source.next();
        if (line == null) {
          break;
        }
        batch.add(line);
        chars += line.text.length();
      }
    } catch (IOException | InvalidInputException e) {
      failure = e;
    }
    return batch;
  }

  private EventRow parse(Line line) {
    try {
      Event event = EventJson.parse(line.text.getBytes(UTF_8), zone);
      return new EventRow(file, line.number, event.tsNanos(), event, line.text, null);
    } catch (BadEventException e) {
      return new EventRow(file, line.number, 0, line.text, null, e);
    }
  }
}
