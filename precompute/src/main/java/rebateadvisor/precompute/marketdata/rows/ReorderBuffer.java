package rebateadvisor.precompute.marketdata.rows;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.PriorityQueue;
import java.util.function.Consumer;
import rebateadvisor.precompute.marketdata.rows.RowTally.Fate;

/** Puts rows in time order by holding each for a grace period. Ties keep their order. */
public final class ReorderBuffer {
  /** Past this, the oldest row is let go early: a stuck clock must not fill the heap. */
  private static final int MAX_HELD_ROWS = 250_000;

  /** One wrong stamp far ahead would make all the rest late, so this many rows can outvote it. */
  private static final int WITNESSES = 3;

  private static final long LEAST_LEAP_NANOS = Duration.ofMinutes(1).toNanos();

  private record Straggler(long tsNanos, long arrival, EventRow row) {}

  private final long graceNanos;
  private final Consumer<EventRow> inOrder;
  private final RowTally tally;
  private final Deque<EventRow> unjudged = new ArrayDeque<>();

  /** Rows that were the newest when they came. Nearly all are, and a queue holds them in order. */
  private final Deque<EventRow> punctual = new ArrayDeque<>();

  private final PriorityQueue<Straggler> stragglers =
      new PriorityQueue<>(
          Comparator.comparingLong(Straggler::tsNanos).thenComparingLong(Straggler::arrival));
  private long newestNanos;
  private long arrivals;

  /** Rows that cannot be put in order go to the tally. */
  public ReorderBuffer(Duration grace, Consumer<EventRow> inOrder, RowTally tally) {
    graceNanos = grace.toNanos();
    this.inOrder = inOrder;
    this.tally = tally;
  }

  public void add(EventRow row) {
    unjudged.add(row);
    if (unjudged.size() > WITNESSES) {
      EventRow oldest = unjudged.remove();
      if (isLoneLeap(oldest)) {
        tally.add(Fate.AHEAD, oldest);
      } else {
        hold(oldest);
      }
    }
  }

  public void finish() {
    while (!unjudged.isEmpty()) {
      hold(unjudged.remove());
    }
    release(Long.MAX_VALUE);
  }

  private boolean isLoneLeap(EventRow row) {
    long limitNanos = row.tsNanos() - Math.max(graceNanos, LEAST_LEAP_NANOS);
    return newestNanos < limitNanos
        && unjudged.stream().allMatch(next -> next.tsNanos() < limitNanos);
  }

  private void hold(EventRow row) {
    if (row.tsNanos() < newestNanos - graceNanos) {
      tally.add(Fate.LATE, row);
      return;
    }
    if (row.tsNanos() >= newestNanos) {
      newestNanos = row.tsNanos();
      punctual.add(row);
    } else {
      stragglers.add(new Straggler(row.tsNanos(), arrivals++, row));
    }
    release(newestNanos - graceNanos);
  }

  private void release(long upToNanos) {
    for (int held = punctual.size() + stragglers.size(); held > 0; held--) {
      boolean straggler = stragglerIsOldest();
      long oldestNanos = straggler ? stragglers.element().tsNanos : punctual.element().tsNanos();
      if (oldestNanos > upToNanos && held <= MAX_HELD_ROWS) {
        return;
      }
      inOrder.accept(straggler ? stragglers.remove().row : punctual.remove());
    }
  }

  /** Of two rows with one time, the punctual one came first. */
  private boolean stragglerIsOldest() {
    return !stragglers.isEmpty()
        && (punctual.isEmpty() || stragglers.element().tsNanos < punctual.element().tsNanos());
  }
}
