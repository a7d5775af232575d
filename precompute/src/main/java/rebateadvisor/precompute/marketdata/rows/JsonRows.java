package rebateadvisor.precompute.marketdata.rows;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Path;
import java.time.ZoneId;
import org.jspecify.annotations.Nullable;
import rebateadvisor.precompute.events.BadEventException;
import rebateadvisor.precompute.events.EventJson;
import rebateadvisor.solver.market.Event;

/** A JSON Lines file. */
public final class JsonRows implements Rows {
  private final Path file;
  private final Lines lines;
  private final @Nullable ZoneId zone;
  private @Nullable String unread;
  private long tsNanos;

  public JsonRows(Path file, String firstLine, Lines lines, @Nullable ZoneId zone) {
    this.file = file;
    this.unread = firstLine;
    this.lines = lines;
    this.zone = zone;
  }

  @Override
  public @Nullable EventRow next() throws IOException {
    String line = unread != null ? unread : lines.nextNotBlank();
    unread = null;
    if (line == null) {
      return null;
    }
    try {
      Event event = EventJson.parse(line.getBytes(UTF_8), zone);
      tsNanos = event.tsNanos();
      return new EventRow(file, lines.number(), tsNanos, event, line, null);
    } catch (BadEventException e) {
      return new EventRow(file, lines.number(), tsNanos, null, line, e.getMessage());
    }
  }
}
