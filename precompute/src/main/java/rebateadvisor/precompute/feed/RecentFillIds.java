package rebateadvisor.precompute.feed;

import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import rebateadvisor.solver.market.Event;

/**
 * Tells a fill that was sent twice from a new one, for calibration from files and for the ledger
 * alike. An id counts once for its maker, option, side and UTC day: both sides of a trade may carry
 * it, and venues number their fills afresh each day. For one book and one thread.
 */
public final class RecentFillIds {
  private static final int MAX_IDS = 200_000;

  /**
   * Hears of each change, so that it can keep a durable copy. Keys leave in the order they came.
   */
  public interface Journal {
    default void added(String key) {}

    default void removedOldest() {}
  }

  private final Set<String> keys;
  private final Journal journal;

  public RecentFillIds() {
    this(new LinkedHashSet<>(), new Journal() {});
  }

  /** Goes on from the keys that a journal kept, oldest first. */
  public RecentFillIds(Set<String> kept, Journal journal) {
    keys = new LinkedHashSet<>(kept);
    this.journal = journal;
  }

  /**
   * Remembers the fill, and says whether it was there already. One with no id never is.
   *
   * @param earliestNanos no fill before this time will be asked about, so earlier days are
   *     forgotten
   */
  public boolean repeats(Event.Fill fill, long earliestNanos) {
    if (fill.id() == null) {
      return false;
    }
    // The ledger stores these keys.
    String key =
        String.join(
            "|",
            Long.toString(day(fill.tsNanos())),
            fill.symbol(),
            fill.side().label(),
            fill.maker(),
            fill.id());
    if (!keys.add(key)) {
      return true;
    }
    journal.added(key);
    Iterator<String> oldestFirst = keys.iterator();
    while (oldestFirst.hasNext()
        && (dayOf(oldestFirst.next()) < day(earliestNanos) || keys.size() > MAX_IDS)) {
      oldestFirst.remove();
      journal.removedOldest();
    }
    return false;
  }

  private static long day(long tsNanos) {
    return TimeUnit.NANOSECONDS.toDays(tsNanos);
  }

  private static long dayOf(String key) {
    return Long.parseLong(key, 0, key.indexOf('|'), 10);
  }
}
