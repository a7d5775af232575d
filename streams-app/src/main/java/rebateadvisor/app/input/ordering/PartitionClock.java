package rebateadvisor.app.input.ordering;

import java.util.Arrays;

/** Follows the event time of one input partition, for the router that reads it. */
public final class PartitionClock {
  private static final long IDLE_AFTER_MILLIS = 2_000;

  /**
   * A time counts as reached once this many events in a row have reached it, since one may be
   * wrong.
   */
  private static final int WITNESSES = 3;

  private final String partition;
  private final long[] recentNanos = new long[WITNESSES];
  private long eventsSinceIdle;
  private long reachedNanos;
  private long nextOffset;
  private long lastEventMillis;

  public PartitionClock(String partition) {
    this.partition = partition;
  }

  /** Notes a record, good or bad. */
  public void read(long offset) {
    nextOffset = offset + 1;
  }

  public void saw(long tsNanos, long nowMillis) {
    if (eventsSinceIdle == 0) {
      // After a silence the time starts afresh, so that one event stamped today does not vouch for
      // a replay of last year.
      Arrays.fill(recentNanos, tsNanos);
    }
    recentNanos[(int) (eventsSinceIdle++ % WITNESSES)] = tsNanos;
    long leastNanos = tsNanos;
    for (long nanos : recentNanos) {
      leastNanos = Math.min(leastNanos, nanos);
    }
    reachedNanos = eventsSinceIdle <= WITNESSES ? leastNanos : Math.max(reachedNanos, leastNanos);
    lastEventMillis = nowMillis;
  }

  /**
   * The partition's progress.
   *
   * @param endOffset its end as of {@code askedMillis}, or 0 if nothing before that was left to
   *     read
   */
  public PartitionProgress progress(
      int partitions, long endOffset, long askedMillis, long nowMillis) {
    boolean idle = askedMillis - lastEventMillis >= IDLE_AFTER_MILLIS && nextOffset >= endOffset;
    if (idle) {
      eventsSinceIdle = 0;
    }
    Long nanos = eventsSinceIdle == 0 ? null : reachedNanos;
    return new PartitionProgress(
        partition, partitions, nanos, idle, idle ? askedMillis : nowMillis);
  }
}
