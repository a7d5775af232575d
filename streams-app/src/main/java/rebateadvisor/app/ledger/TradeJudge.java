package rebateadvisor.app.ledger;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.config.LedgerSettings;
import rebateadvisor.app.input.BookState;
import rebateadvisor.app.input.Expiries;
import rebateadvisor.app.models.catalog.PaySchedule;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.market.TradingState;
import rebateadvisor.solver.model.Side;

/**
 * Holds one instant's fills and trades against each maker's quotes, before her orders follow that
 * instant's other events.
 */
record TradeJudge(
    PaySchedule schedule,
    Expiries expiries,
    BookState state,
    LedgerSettings settings,
    long nowNanos) {
  /** Fills go first, as one of them may account for a trade. */
  void judge(List<Event> events, Map<String, MakerBook> makers) {
    for (Event event : events) {
      if (event instanceof Event.Fill fill) {
        fill(fill, requireNonNull(makers.get(fill.maker())));
      }
    }
    for (Event event : events) {
      // A trade that opens a halted option is an auction's.
      if (event instanceof Event.Trade trade
          && state.tradingState(trade.symbol()) == TradingState.OPEN) {
        Side hit = sideHit(trade);
        for (MakerBook maker : makers.values()) {
          for (MinuteAccount account : accounts(maker, trade)) {
            account.conduct.trade(
                trade, account.side, quotedNanos(account, trade), account.side == hit, nowNanos);
          }
        }
      }
    }
  }

  private void fill(Event.Fill fill, MakerBook maker) {
    List<MinuteAccount> accounts = accounts(maker, fill);
    for (MinuteAccount account : accounts) {
      if (account.side == fill.side()
          && account.conduct.fill(
              fill, settings.isSelfTrade(fill), quotedNanos(account, fill), nowNanos)) {
        maker.restingFillNanos = nowNanos;
        accounts.forEach(either -> either.conduct.order.release(nowNanos));
      }
    }
  }

  /** As reported, or else by which half of the spread it printed in; null if neither tells. */
  private @Nullable Side sideHit(Event.Trade trade) {
    Event.Quote market = state.quotes().ofFeed(trade.symbol());
    if (trade.restingSide() != null
        || market == null
        || !market.has(Side.BID)
        || !market.has(Side.ASK)) {
      return trade.restingSide();
    }
    long aboveMiddle = 2 * trade.priceNanos() - market.bidNanos() - market.askNanos();
    return aboveMiddle == 0 ? null : aboveMiddle > 0 ? Side.ASK : Side.BID;
  }

  private long quotedNanos(MinuteAccount account, Event.OfOption event) {
    return QuoteClassifier.orderPriceNanos(
        state.makerQuote(account.maker, event.symbol()), account.side, schedule.book(), settings);
  }

  private List<MinuteAccount> accounts(MakerBook maker, Event.OfOption event) {
    int option = schedule.optionOf(event.symbol());
    return option < 0 || expiries.expired(option, nowNanos)
        ? List.of()
        : maker.accounts(schedule.book().options().get(option).symbol());
  }
}
