package rebateadvisor.app.input.ordering;

import java.util.HashMap;
import java.util.Map;
import java.util.Objects;

/**
 * Finds the event time up to which all input has been read: the least over the input partitions,
 * leaving out those that are idle. The ledger's processor keeps one for each partition of books,
 * and feeds it {@link PartitionProgress} on its stream thread.
 *
 * <p>A partition that looks idle may have been written to a moment ago, and in a fast replay a
 * moment is hours. So a time is first only a candidate, and passes once every idle partition has
 * been seen still idle after the events behind it were read.
 */
public final class Watermark {
  public static final long NONE = Long.MIN_VALUE;

  /** Covers producers' batching, and the difference between instances' clocks. */
  private static final long SETTLE_MILLIS = 1_000;

  private final Map<String, PartitionProgress> byPartition = new HashMap<>();
  private long candidateNanos = NONE;
  private long candidateMillis;

  /**
   * Takes in the progress, and gives the event time up to which input is now complete, or {@link
   * #NONE}.
   */
  public long advance(PartitionProgress progress) {
    byPartition.put(progress.partition(), progress);
    if (byPartition.size() < progress.partitions()) {
      return NONE;
    }
    long leastActiveNanos = Long.MAX_VALUE;
    long newestNanos = NONE;
    long leastIdleMillis = Long.MAX_VALUE;
    long newestMillis = 0;
    for (PartitionProgress each : byPartition.values()) {
      long nanos = Objects.requireNonNullElse(each.newestNanos(), NONE);
      newestNanos = Math.max(newestNanos, nanos);
      newestMillis = Math.max(newestMillis, each.wallMillis());
      if (each.idle()) {
        leastIdleMillis = Math.min(leastIdleMillis, each.wallMillis());
      } else {
        leastActiveNanos = Math.min(leastActiveNanos, nanos);
      }
    }
    if (candidateNanos == NONE) {
      candidateNanos = newestNanos;
      candidateMillis = newestMillis;
    }
    candidateNanos = Math.min(candidateNanos, leastActiveNanos);
    if (leastIdleMillis < candidateMillis + SETTLE_MILLIS) {
      return NONE;
    }
    long passed = candidateNanos;
    candidateNanos = NONE;
    return passed;
  }
}
