package rebateadvisor.app.ledger;

import java.time.Duration;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.models.catalog.Join;
import rebateadvisor.app.models.catalog.PaySchedule;
import rebateadvisor.solver.market.Event;

/** Which tables pay at which event time. */
public interface TablesTimeline {
  /**
   * A quote or position stamped this long before the model that brings its option stands under it.
   */
  Duration AHEAD_OF_MODEL = Duration.ofMinutes(15);

  /** The tables in force at this time; null while the book is not in service. */
  @Nullable PaySchedule at(long tsNanos);

  /** The first time after this one at which they change, or {@link Long#MAX_VALUE}. */
  long nextChangeAfter(long tsNanos);

  /**
   * Whether the event, taken at this time, is of a series that the book has then or is about to
   * have.
   */
  default boolean concerns(Event event, long atNanos) {
    String symbol = Join.symbolOf(event);
    if (symbol.equals(Join.WHOLE_BOOK)) {
      return true;
    }
    for (long tsNanos = atNanos;
        tsNanos - atNanos <= AHEAD_OF_MODEL.toNanos();
        tsNanos = nextChangeAfter(tsNanos)) {
      PaySchedule schedule = at(tsNanos);
      if (schedule != null && event.tsNanos() >= schedule.listedNanos(symbol)) {
        return true;
      }
    }
    return false;
  }
}
