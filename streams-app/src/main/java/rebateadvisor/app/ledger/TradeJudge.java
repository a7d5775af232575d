package rebateadvisor.app.ledger;

import java.util.List;
import java.util.Optional;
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
    MakerAccounts makers,
    long nowNanos) {
  /** Fills and quotes go first, as one of them may account for a trade. */
  void judge(List<Event> events, List<Event.MakerQuote> newQuotes) {
    for (Event event : events) {
      if (event instanceof Event.Fill fill) {
        review(fill);
        fill(fill);
      }
    }
    newQuotes.forEach(this::review);
    for (Event event : events) {
      // A trade that opens a halted option is an auction's.
      if (event instanceof Event.Trade trade
          && state.tradingState(trade.symbol()) == TradingState.OPEN) {
        Side hit = sideHit(trade);
        for (MakerBook maker : makers.byName.values()) {
          for (MinuteAccount account : accounts(maker, trade)) {
            account.conduct.trade(
                trade, lotContracts(), claim(account, trade), account.side == hit, nowNanos);
          }
        }
      }
    }
  }

  private double lotContracts() {
    return schedule.book().contractsPerLot().doubleValue();
  }

  private void review(Event.OfMaker event) {
    for (MinuteAccount account : accounts(makers.maker(event.maker()), event)) {
      if (account.conduct.hasUndecidedTrades()) {
        account.conduct.review(claim(account, event), nowNanos);
      }
    }
  }

  private void fill(Event.Fill fill) {
    List<MinuteAccount> accounts = accounts(makers.maker(fill.maker()), fill);
    for (MinuteAccount account : accounts) {
      if (account.side == fill.side()
          && account.conduct.fill(
              fill, lotContracts(), settings, claim(account, fill).order(), nowNanos)) {
        for (String name : settings.deltaMakers(fill.maker())) {
          Optional.ofNullable(makers.byName.get(name))
              .ifPresent(maker -> maker.restingFillNanos = nowNanos);
        }
        accounts.forEach(either -> either.excusePull(nowNanos));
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

  private SideConduct.Claim claim(MinuteAccount account, Event.OfOption event) {
    Event.MakerQuote own = state.makerQuote(account.maker, event.symbol());
    Side side = account.side;
    return new SideConduct.Claim(
        side,
        own != null && own.has(side) ? own.priceNanos(side) : Event.NO_PRICE,
        makers.orders.of(account.maker, event.symbol(), side),
        settings.fillTolerance().toNanos());
  }

  private List<MinuteAccount> accounts(MakerBook maker, Event.OfOption event) {
    int option = schedule.optionOf(event.symbol());
    return option < 0 || expiries.expired(option, nowNanos)
        ? List.of()
        : maker.accounts(schedule.book().options().get(option).symbol());
  }
}
