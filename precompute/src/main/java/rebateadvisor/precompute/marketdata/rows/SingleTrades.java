package rebateadvisor.precompute.marketdata.rows;

import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import rebateadvisor.precompute.marketdata.rows.RowTally.Fate;
import rebateadvisor.solver.market.Event;

/** Rows in time order without the trades that were cancelled, or that another file has given. */
public final class SingleTrades implements Rows {
  private static final int MAX_AT_ONE_TIME = 100_000;

  private final Rows rows;
  private final RecentTrades recent;
  private final BiConsumer<Fate, EventRow> leftOut;
  private final Map<TradeTerms, EqualTrades<Path>> countsNow = new HashMap<>();
  private long nowNanos;

  public SingleTrades(Rows rows, RecentTrades recent, BiConsumer<Fate, EventRow> leftOut) {
    this.rows = rows;
    this.recent = recent;
    this.leftOut = leftOut;
  }

  @Override
  public @Nullable EventRow next() throws IOException {
    for (EventRow row = rows.next(); row != null; row = rows.next()) {
      if (!(row.event() instanceof Event.Trade trade)) {
        return row;
      }
      if (recent.isCancelled(row)) {
        leftOut.accept(Fate.CANCELLED, row);
      } else if (isInAnotherFile(trade, row.file())) {
        leftOut.accept(Fate.REPEATED_TRADE, row);
      } else {
        return row;
      }
    }
    return null;
  }

  private boolean isInAnotherFile(Event.Trade trade, Path file) {
    if (trade.tsNanos() != nowNanos || countsNow.size() > MAX_AT_ONE_TIME) {
      countsNow.clear();
      nowNanos = trade.tsNanos();
    }
    return countsNow
        .computeIfAbsent(TradeTerms.of(trade), unused -> new EqualTrades<>())
        .isRepeat(file);
  }
}
