package rebateadvisor.app.input.ordering;

import org.jspecify.annotations.Nullable;

/** Follows the event time of one input partition. */
public final class PartitionClock {
  private static final long IDLE_AFTER_MILLIS = 2_000;

  private final String partition;
  private long nextOffset;
  private @Nullable Long newestNanos;
  private long lastEventMillis;
  private boolean idle;

  public PartitionClock(String partition) {
    this.partition = partition;
  }

  /** Notes a record, good or bad. */
  public void read(long offset) {
    nextOffset = offset + 1;
  }

  public void saw(long tsNanos, long nowMillis) {
    // After a silence the time starts afresh, so that one event stamped today does not vouch for a
    // replay of last year.
    newestNanos = idle || newestNanos == null ? tsNanos : Math.max(newestNanos, tsNanos);
    lastEventMillis = nowMillis;
    idle = false;
  }

  /**
   * The partition's progress.
   *
   * @param endOffset its end as of {@code askedMillis}, or 0 if nothing before that was left to
   *     read
   */
  public PartitionProgress progress(
      int partitions, long endOffset, long askedMillis, long nowMillis) {
    boolean quiet = askedMillis - lastEventMillis >= IDLE_AFTER_MILLIS;
    if (quiet && nextOffset >= endOffset) {
      idle = true;
      return new PartitionProgress(partition, partitions, newestNanos, true, askedMillis);
    }
    return new PartitionProgress(
        partition, partitions, idle ? null : newestNanos, false, nowMillis);
  }
}
