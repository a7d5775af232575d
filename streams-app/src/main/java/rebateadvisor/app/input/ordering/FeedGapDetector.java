package rebateadvisor.app.input.ordering;

import java.time.Duration;
import java.util.function.Predicate;

/**
 * Finds how long the silence round an event lasts, since one that is too long is excluded whole.
 * For one pass over the events.
 */
public final class FeedGapDetector {
  public static final long UNCERTAIN = -1;

  private static final long NEVER_NANOS = Long.MAX_VALUE - 1;

  private final EventBuffer events;
  private final Predicate<BufferedEvent> counts;
  private final long completeNanos;
  private final long latestMarketNanos;
  private final long maxGapNanos;
  private long foundNanos = -1;

  /** No event before {@code completeNanos} is still to come. */
  public FeedGapDetector(
      EventBuffer events,
      Predicate<BufferedEvent> counts,
      long completeNanos,
      long latestMarketNanos,
      Duration maxGap) {
    this.events = events;
    this.counts = counts;
    this.completeNanos = completeNanos;
    this.latestMarketNanos = latestMarketNanos;
    maxGapNanos = maxGap.toNanos();
  }

  /** For events that all fall in a silence that is taken never to end. */
  public static FeedGapDetector endless(EventBuffer events) {
    FeedGapDetector detector =
        new FeedGapDetector(events, any -> true, Long.MAX_VALUE, NEVER_NANOS, Duration.ZERO);
    detector.foundNanos = NEVER_NANOS;
    return detector;
  }

  /**
   * The time of the first market event from this event on, or of a later one if even that leaves no
   * gap; or {@link #UNCERTAIN}.
   */
  public long nextMarketNanos(BufferedEvent waiting, long lastMarketNanos) {
    if (waiting.movesMarketClock() || waiting.atNanos() == lastMarketNanos) {
      return waiting.atNanos();
    }
    if (waiting.atNanos() > latestMarketNanos) {
      return UNCERTAIN;
    }
    if (latestMarketNanos - lastMarketNanos <= maxGapNanos) {
      return latestMarketNanos;
    }
    if (foundNanos < waiting.atNanos()) {
      foundNanos = latestMarketNanos;
      events.visit(
          waiting.atNanos(),
          latestMarketNanos,
          false,
          later -> {
            boolean found = later.movesMarketClock() && counts.test(later);
            foundNanos = found ? later.atNanos() : foundNanos;
            return !found;
          });
    }
    return foundNanos - lastMarketNanos <= maxGapNanos || foundNanos < completeNanos
        ? foundNanos
        : UNCERTAIN;
  }
}
