package rebateadvisor.app.input;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;
import rebateadvisor.precompute.events.BadEventException;
import rebateadvisor.precompute.events.ConfluentFrame;
import rebateadvisor.precompute.events.EventJson;
import rebateadvisor.precompute.events.RejectReason;

/** Splits an input record that holds many events, one a line. */
public final class InputLines {
  public static final int MAX_LINES = 10_000;

  private InputLines() {}

  /** The record's events. One that is no bundle comes back whole, whatever is wrong with it. */
  public static List<byte @Nullable []> of(byte @Nullable [] record) {
    List<byte @Nullable []> lines = split(record);
    return lines.size() <= MAX_LINES ? lines : Collections.singletonList(record);
  }

  /** It stops one line past the limit. */
  private static List<byte @Nullable []> split(byte @Nullable [] record) {
    List<byte @Nullable []> lines = new ArrayList<>(1);
    byte[] bare = record == null ? new byte[0] : ConfluentFrame.strip(record);
    boolean anyObject = false;
    for (int start = 0, end; start < bare.length && lines.size() <= MAX_LINES; start = end + 1) {
      for (end = start; end < bare.length && bare[end] != '\n'; ) {
        end++;
      }
      int last = end;
      while (start < last && isSpace(bare[start])) {
        start++;
      }
      while (start < last && isSpace(bare[last - 1])) {
        last--;
      }
      if (lines.isEmpty() && end == bare.length) {
        break;
      }
      if (start < last) {
        lines.add(Arrays.copyOfRange(bare, start, last));
        anyObject |= bare[start] == '{' && bare[last - 1] == '}';
      }
    }
    // One event may be printed over several lines.
    boolean bundle = lines.size() > 1 && anyObject && !EventJson.isOneValue(bare);
    return bundle ? lines : Collections.singletonList(record);
  }

  /** Names the cause for a record that came back whole only because it has too many lines. */
  static BadEventException explain(BadEventException problem, byte @Nullable [] record) {
    return split(record).size() > MAX_LINES
        ? new BadEventException(
            RejectReason.TOO_LARGE,
            "a bundle must have at most " + MAX_LINES + " events",
            problem.withdrawal())
        : problem;
  }

  private static boolean isSpace(byte each) {
    return each == ' ' || each == '\t' || each == '\r';
  }
}
