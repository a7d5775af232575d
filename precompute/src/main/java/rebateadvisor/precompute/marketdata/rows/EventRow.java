package rebateadvisor.precompute.marketdata.rows;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import rebateadvisor.precompute.events.BadEventException;
import rebateadvisor.precompute.events.EventJson;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.InvalidInputException;

/**
 * One row of a data file, good or bad.
 *
 * @param line counted from 1; in a binary file, the record's number negated
 * @param tsNanos for a bad row, the time of the last good one in its file, or 0 before any
 * @param event null for a bad row
 * @param rawJson the line as it stands in a JSON Lines file; null for CSV
 * @param problem what is wrong with a bad row
 * @param badSymbol canonical, if a bad row plainly names one
 * @param withdrawal see {@link BadEventException#withdrawal}
 */
public record EventRow(
    Path file,
    long line,
    long tsNanos,
    @Nullable Event event,
    @Nullable String rawJson,
    @Nullable String problem,
    @Nullable String badSymbol,
    Event.@Nullable MakerQuote withdrawal) {
  public EventRow(
      Path file,
      long line,
      long tsNanos,
      @Nullable Event event,
      @Nullable String rawJson,
      @Nullable String problem) {
    this(file, line, tsNanos, event, rawJson, problem, null, null);
  }

  /** A bad row. */
  public EventRow(
      Path file,
      long line,
      long tsNanos,
      @Nullable String rawJson,
      @Nullable String symbol,
      BadEventException problem) {
    this(file, line, tsNanos, null, rawJson, problem.getMessage(), symbol, problem.withdrawal());
  }

  /** The event; a bad row is refused by file, line, rule and value. */
  public Event requireEvent() {
    if (event == null) {
      throw new InvalidInputException(place() + ": " + problem);
    }
    return event;
  }

  /**
   * The record to send to a topic: a JSON line as it stands, even a bad one, or a CSV row's event.
   */
  public byte[] toJson() {
    return rawJson != null ? rawJson.getBytes(UTF_8) : EventJson.write(requireEvent());
  }

  public String place() {
    return place(file, line);
  }

  public static String place(Path file, long line) {
    return file + (line < 0 ? ", record " + -line : ", line " + line);
  }
}
