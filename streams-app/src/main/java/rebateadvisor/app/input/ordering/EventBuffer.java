package rebateadvisor.app.input.ordering;

import java.util.function.Consumer;
import java.util.function.Predicate;
import rebateadvisor.app.input.PackedEvent;

/**
 * One book's events that the watermark has yet to pass, kept durably, by time and then by arrival.
 */
public interface EventBuffer {
  /** Called once, first. Shows every event that an earlier run left, in no set order. */
  void open(Consumer<BufferedEvent> left);

  void add(long atNanos, PackedEvent packed);

  long size();

  /**
   * Shows the events from {@code fromNanos} up to but not including {@code toNanos}, until the
   * visitor says false, and says whether it never did. A visitor may look ahead, by a visit from
   * its own event on that drops nothing.
   *
   * @param remove whether to drop each event for which the visitor says true
   */
  boolean visit(long fromNanos, long toNanos, boolean remove, Predicate<BufferedEvent> visitor);
}
