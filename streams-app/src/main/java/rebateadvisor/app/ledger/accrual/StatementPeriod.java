package rebateadvisor.app.ledger.accrual;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.TimeUnit;
import rebateadvisor.solver.model.InvalidInputException;

/** Whole minutes of event time, from one instant up to but not including another. */
public record StatementPeriod(Instant from, Instant to) {
  public StatementPeriod {
    requireWholeMinute("start", from);
    requireWholeMinute("end", to);
    if (!from.isBefore(to)) {
      throw new InvalidInputException(
          "a period must end after it starts, but this runs from " + from + " to " + to);
    }
  }

  /** The least period that holds this one and the other. */
  public StatementPeriod spanning(StatementPeriod other) {
    return new StatementPeriod(
        Collections.min(List.of(from, other.from)), Collections.max(List.of(to, other.to)));
  }

  /** Held to the years that an event can have. */
  public long fromNanos() {
    return nanos(from);
  }

  public long toNanos() {
    return nanos(to);
  }

  private static long nanos(Instant time) {
    return TimeUnit.SECONDS.toNanos(time.getEpochSecond());
  }

  public boolean contains(Instant minute) {
    return !minute.isBefore(from) && minute.isBefore(to);
  }

  private static void requireWholeMinute(String bound, Instant time) {
    Instant earlier = time.truncatedTo(ChronoUnit.MINUTES);
    if (!earlier.equals(time)) {
      throw new InvalidInputException(
          "accruals are by the minute, so a period cannot %s at %s; the nearest whole minutes are %s and %s"
              .formatted(bound, time, earlier, earlier.plus(Accrual.LENGTH)));
    }
  }
}
