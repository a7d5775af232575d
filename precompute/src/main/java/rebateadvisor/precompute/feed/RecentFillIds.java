package rebateadvisor.precompute.feed;

import java.time.Duration;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Side;

/** The ids of each maker's latest fills, given in time order. */
public final class RecentFillIds {
  /** Venues number their fills afresh each day. */
  private static final long KEPT_NANOS = Duration.ofHours(12).toNanos();

  private static final int MAX_IDS = 200_000;

  /** Both sides of a trade may carry its id, as may fills in other options. */
  private record Key(String maker, String symbol, Side side, String id) {}

  private final Map<Key, Long> tsNanosByKey = new LinkedHashMap<>();

  /** Remembers the fill, and says whether it was there already. */
  public boolean repeats(Event.Fill fill) {
    Iterator<Long> oldestFirst = tsNanosByKey.values().iterator();
    while (oldestFirst.hasNext()
        && (oldestFirst.next() < fill.tsNanos() - KEPT_NANOS || tsNanosByKey.size() > MAX_IDS)) {
      oldestFirst.remove();
    }
    return fill.id() != null
        && tsNanosByKey.putIfAbsent(
                new Key(fill.maker(), fill.symbol(), fill.side(), fill.id()), fill.tsNanos())
            != null;
  }
}
