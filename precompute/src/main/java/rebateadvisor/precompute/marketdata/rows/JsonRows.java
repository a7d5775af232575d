package rebateadvisor.precompute.marketdata.rows;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import rebateadvisor.precompute.events.BadEventException;
import rebateadvisor.precompute.events.EventJson;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.InvalidInputException;

/** A JSON Lines file. Lines are parsed in batches, on all cores. */
public final class JsonRows implements Rows {
  private static final int BATCH_LINES = 1_024;
  private static final int BATCH_CHARS = 1 << 20;

  private record Line(long number, String text) {}

  private final Path file;
  private final Lines lines;
  private final @Nullable ZoneId zone;

  /** A pipe may be slow to give its next line, and its rows must not wait for that. */
  private final int batchLines;

  private Iterator<EventRow> parsed;
  private @Nullable Exception failure;
  private long tsNanos;

  public JsonRows(Path file, String firstLine, Lines lines, @Nullable ZoneId zone) {
    this.file = file;
    this.lines = lines;
    this.zone = zone;
    batchLines = Files.isRegularFile(file) ? BATCH_LINES : 1;
    parsed = List.of(parse(new Line(lines.number(), firstLine))).iterator();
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
        String text = lines.nextNotBlank();
        if (text == null) {
          break;
        }
        batch.add(new Line(lines.number(), text));
        chars += text.length();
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
