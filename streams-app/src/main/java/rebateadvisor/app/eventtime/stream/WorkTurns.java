package rebateadvisor.app.eventtime.stream;

import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.TimeUnit;

/**
 * Shares one stream thread's time among its partitions of books. The thread visits each of them in
 * a <i>pass</i>, and can commit only between passes, so a pass must end well within the timeout of
 * a transaction, however many partitions are behind. For that thread.
 */
final class WorkTurns {
  /** Each slice ends in saving its book, so the partitions that are behind share this much. */
  private static final long ROUND_NANOS = TimeUnit.MILLISECONDS.toNanos(900);

  private static final long LEAST_SLICE_NANOS = TimeUnit.MILLISECONDS.toNanos(150);

  /** After this much work, the other partitions wait for the next pass. */
  private static final long PASS_NANOS = 2 * ROUND_NANOS;

  private final Set<Object> behind = new HashSet<>();
  private final Set<Object> visited = new HashSet<>();

  /** Those that have had a turn since the last pass that left none waiting. */
  private final Set<Object> served = new HashSet<>();

  private boolean someWait;
  private long spentNanos;

  /** Call it at each visit. Says whether the partition may work in this pass. */
  boolean visit(Object partition) {
    if (visited.contains(partition)) {
      visited.clear();
      if (!someWait) {
        served.clear();
      }
      someWait = false;
      spentNanos = 0;
    }
    visited.add(partition);
    someWait |= spentNanos >= PASS_NANOS && !served.contains(partition);
    return spentNanos < PASS_NANOS && served.add(partition);
  }

  /** Whether its last slice ran out. */
  boolean isBehind(Object partition) {
    return behind.contains(partition);
  }

  long sliceNanos(Object partition) {
    return Math.max(LEAST_SLICE_NANOS, isBehind(partition) ? ROUND_NANOS / behind.size() : 0);
  }

  void worked(Object partition, long nanos) {
    spentNanos += nanos;
    if (nanos < sliceNanos(partition)) {
      behind.remove(partition);
    } else {
      behind.add(partition);
    }
  }

  void leave(Object partition) {
    behind.remove(partition);
    served.remove(partition);
    visited.remove(partition);
  }
}
