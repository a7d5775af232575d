package rebateadvisor.precompute.marketdata.layout;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import rebateadvisor.solver.market.Event;

/**
 * Notices snapshots that are being read as trades: rows that repeat the last trade, or whose size
 * is the day's running volume.
 */
final class SnapshotSigns {
  /** Two or three equal trades in a row are common. */
  private static final int MAX_SAME_TRADES = 5;

  private static final int LEAST_EVIDENCE_ROWS = 20;

  private record SameTrades(long priceNanos, double size, int rows) {}

  private final Map<String, SameTrades> lastTrades = new HashMap<>();
  private long trades;
  private long repeats;
  private long rises;
  private long falls;

  /** Takes the trade of a row that has a quote too, and says whether it seems to be an old one. */
  boolean repeats(Event.Trade trade) {
    SameTrades last = lastTrades.get(trade.symbol());
    boolean same =
        last != null && last.priceNanos == trade.priceNanos() && last.size == trade.size();
    int rows = last != null && same ? last.rows + 1 : 1;
    lastTrades.put(trade.symbol(), new SameTrades(trade.priceNanos(), trade.size(), rows));
    trades++;
    repeats += rows > MAX_SAME_TRADES ? 1 : 0;
    rises += last != null && trade.size() > last.size ? 1 : 0;
    falls += last != null && trade.size() < last.size ? 1 : 0;
    return rows > MAX_SAME_TRADES;
  }

  void quotedAlone(String symbol) {
    lastTrades.remove(symbol);
  }

  /** Why the file's trades cannot be believed, if they cannot. */
  Optional<String> objection() {
    if (rises >= LEAST_EVIDENCE_ROWS && 10 * falls < rises) {
      return Optional.of(
          "size must be that of one trade, but rises %s times and falls %s, as a running volume does; map that column to total_volume in place of size"
              .formatted(rises, falls));
    }
    return repeats >= LEAST_EVIDENCE_ROWS && 4 * repeats > trades
        ? Optional.of(
            "each trade must be in one row, but %s of %s rows repeat the last, as snapshots do; map the day's running volume to total_volume, or give the trades in a file of their own"
                .formatted(repeats, trades))
        : Optional.empty();
  }
}
