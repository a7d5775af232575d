package rebateadvisor.app.input.ordering;

import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/**
 * The {@link Watermark} as one book may use it. It never passes the book's own events, since those
 * that come later may still be out of order. For the thread that runs the book.
 */
public final class BookWatermark {
  private static final int MAX_UNSETTLED = 64;

  /** The book's latest event times when the report of this time reached it. */
  private record Seen(long reportMillis, long marketNanos, long anyNanos) {}

  private final Deque<Seen> unsettled = new ArrayDeque<>();
  private Seen settled = new Seen(0, 0, 0);
  private long marketNanos;
  private long anyNanos;
  private @Nullable String heldBy;

  /** Takes a report, with the times of the book's latest market event and latest of any kind. */
  public void advance(WatermarkReport report, long latestMarketNanos, long latestNanos) {
    Seen last = unsettled.isEmpty() ? settled : unsettled.getLast();
    if (latestMarketNanos != last.marketNanos || latestNanos != last.anyNanos) {
      if (unsettled.size() == MAX_UNSETTLED) {
        unsettled.removeLast();
      }
      unsettled.addLast(new Seen(report.sentMillis(), latestMarketNanos, latestNanos));
    }
    while (!unsettled.isEmpty() && unsettled.getFirst().reportMillis <= report.settledMillis()) {
      settled = unsettled.removeFirst();
    }
    marketNanos = Math.max(marketNanos, Math.min(report.nanos(), settled.marketNanos));
    anyNanos = Math.max(anyNanos, Math.min(report.nanos(), settled.anyNanos));
    heldBy = report.heldBy();
  }

  /** Input is complete up to this time, which is no later than a market event of the book. */
  public long marketNanos() {
    return marketNanos;
  }

  /** The same, but up to an event of any kind. */
  public long anyNanos() {
    return anyNanos;
  }

  /** The input partition that the last report was waiting for, if it knew. */
  public @Nullable String heldBy() {
    return heldBy;
  }
}
