package rebateadvisor.app.order;

import java.util.function.Predicate;
import rebateadvisor.solver.market.Event;

/** One book's events that the watermark has yet to pass, kept durably. */
public interface WaitingEvents {
  void add(long tsNanos, byte[] json);

  /**
   * Offers the events from {@code fromNanos} up to but not including {@code toNanos}, by time and
   * then by arrival, and drops each that is taken.
   *
   * @return whether all were taken; the first refusal ends the offering
   */
  boolean offer(long fromNanos, long toNanos, Predicate<Event> taker);
}
