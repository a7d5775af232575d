package rebateadvisor.precompute.calibration;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import rebateadvisor.precompute.marketdata.rows.EventRow;
import rebateadvisor.precompute.marketdata.rows.RowTally;
import rebateadvisor.precompute.marketdata.rows.RowTally.Fate;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.market.QuoteCondition;
import rebateadvisor.solver.market.TradingState;

/**
 * Takes out the trades that print beyond a quote which stands unchanged round them. They cannot
 * have met that book, whereas a sweep moves it. Rows come and go in time order.
 */
final class StrayPrints {
  /** A feed may show the sweep before its trade. */
  private static final long BEFORE_NANOS = TimeUnit.SECONDS.toNanos(1);

  private static final long AFTER_NANOS = TimeUnit.SECONDS.toNanos(4);
  private static final int MAX_HELD_ROWS = 250_000;

  /**
   * @param against the quote that it printed beyond, if it is in doubt
   */
  private record Held(EventRow row, Event.@Nullable Quote against) {}

  private final Consumer<EventRow> out;
  private final RowTally tally;

  /** Each as it was when it last changed. */
  private final Map<String, Event.Quote> standing = new HashMap<>();

  private final Deque<Held> held = new ArrayDeque<>();

  StrayPrints(Consumer<EventRow> out, RowTally tally) {
    this.out = out;
    this.tally = tally;
  }

  void add(EventRow row) {
    release(row.tsNanos());
    Event.Quote against = null;
    if (row.event() instanceof Event.Quote quote) {
      standing.merge(quote.symbol(), quote, (before, now) -> isSame(before, now) ? before : now);
    } else if (row.event() instanceof Event.Trade trade) {
      Event.Quote quote = standing.get(trade.symbol());
      against =
          quote != null
                  && trade.tsNanos() - quote.tsNanos() >= BEFORE_NANOS
                  && isBeyond(trade, quote)
              ? quote
              : null;
    }
    if (against == null && held.isEmpty()) {
      out.accept(row);
    } else {
      held.add(new Held(row, against));
    }
  }

  /** A print too near the end to be judged counts. */
  void finish() {
    held.forEach(each -> out.accept(each.row));
    held.clear();
  }

  static boolean isBeyond(Event.Trade trade, Event.Quote quote) {
    return QuoteCondition.of(quote, TradingState.OPEN) == QuoteCondition.OK
        && (trade.priceNanos() < quote.bidNanos() || trade.priceNanos() > quote.askNanos());
  }

  private void release(long nowNanos) {
    while (!held.isEmpty()) {
      Held first = held.element();
      boolean unmoved =
          first.against != null
              && first.against.equals(standing.get(first.against.symbol()))
              && held.size() < MAX_HELD_ROWS;
      if (unmoved && nowNanos - first.row.tsNanos() <= AFTER_NANOS) {
        return;
      }
      held.remove();
      if (unmoved) {
        tally.add(Fate.OUTSIDE_QUOTE, first.row);
      } else {
        out.accept(first.row);
      }
    }
  }

  private static boolean isSame(Event.Quote one, Event.Quote other) {
    return one.bidNanos() == other.bidNanos()
        && one.askNanos() == other.askNanos()
        && one.bidSize() == other.bidSize()
        && one.askSize() == other.askSize();
  }
}
