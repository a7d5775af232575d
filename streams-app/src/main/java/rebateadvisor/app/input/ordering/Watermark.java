package rebateadvisor.app.input.ordering;

import java.util.HashMap;
import java.util.Map;
import java.util.Objects;

/**
 * Finds the event time up to which all input has been read: the least over the input partitions,
 * leaving out those that are idle. One router of the ledger stream keeps it for the whole cluster,
 * on its stream thread, and sends its {@link #report} to every {@link BookWatermark}.
 *
 * <p>A partition that looks idle may have been written to a moment ago, and in a fast replay a
 * moment is hours. So a report vouches only for events that had reached their books a second before
 * every idle partition was last seen idle.
 */
public final class Watermark {
  /** Covers producers' batching, and the difference between instances' clocks. */
  private static final long SETTLE_MILLIS = 1_000;

  /** A partition that has not reported for this long has lost its reader. */
  private static final long OVERDUE_MILLIS = 5_000;

  private final Map<String, PartitionProgress> byPartition = new HashMap<>();

  public void note(PartitionProgress progress) {
    byPartition.put(progress.partition(), progress);
  }

  public WatermarkReport report(long nowMillis) {
    int partitions = 1;
    long nanos = Long.MAX_VALUE;
    long settledMillis = nowMillis;
    String slowest = null;
    String stalest = null;
    for (PartitionProgress each : byPartition.values()) {
      partitions = Math.max(partitions, each.partitions());
      long reachedNanos =
          each.idle() ? Long.MAX_VALUE : Objects.requireNonNullElse(each.newestNanos(), 0L);
      if (reachedNanos < nanos) {
        nanos = reachedNanos;
        slowest = each.partition();
      }
      long vouchedMillis = each.wallMillis() - (each.idle() ? SETTLE_MILLIS : 0);
      if (vouchedMillis < settledMillis) {
        settledMillis = vouchedMillis;
        stalest = each.partition();
      }
    }
    if (byPartition.size() < partitions) {
      return new WatermarkReport(nowMillis, 0, 0, null);
    }
    boolean overdue = nowMillis - settledMillis > OVERDUE_MILLIS;
    return new WatermarkReport(nowMillis, settledMillis, nanos, overdue ? stalest : slowest);
  }
}
