package rebateadvisor.app.advice;

import static java.util.Objects.requireNonNull;

import rebateadvisor.app.input.BookState;
import rebateadvisor.app.models.catalog.ServedBook;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.market.QuoteCondition;
import rebateadvisor.solver.market.Spreads;
import rebateadvisor.solver.model.Regime;
import rebateadvisor.solver.model.Side;
import rebateadvisor.solver.model.TickLadder;

/**
 * One option's market as the tables see it.
 *
 * @param quotedTicks the spread of the last usable quote, or else the model's most common spread
 */
record OptionMarket(QuoteCondition condition, int quotedTicks, long bidStep, long askStep) {
  static OptionMarket of(BookState state, ServedBook served, int option) {
    String symbol = served.symbols().get(option);
    TickLadder ladder = served.book().ladder();
    Event.Quote quote = state.ambientQuote(symbol, ladder);
    QuoteCondition condition = QuoteCondition.of(quote, state.tradingState(symbol));
    if (quote != null && condition == QuoteCondition.OK) {
      return new OptionMarket(
          condition,
          state.quotes().paidTicks(quote, ladder),
          ladder.stepOf(quote.bidNanos()),
          ladder.stepOf(quote.askNanos()));
    }
    Event.Quote last = state.lastUsableQuote(symbol);
    boolean known = last != null && Spreads.offLadder(last, ladder).isEmpty();
    int ticks =
        known ? Spreads.ticks(requireNonNull(last), ladder) : served.commonSpreadTicks(option);
    return new OptionMarket(condition, ticks, 0, 0);
  }

  boolean usable() {
    return condition == QuoteCondition.OK;
  }

  /** Advice given at the same spread, at this market's prices. The tables know only spreads. */
  Advice reprice(Advice told, TickLadder ladder) {
    Advice.Quotes quoting = requireNonNull(told.quoting());
    Advice.SideAdvice bid = reprice(quoting.bid(), ladder, Side.BID);
    Advice.SideAdvice ask = reprice(quoting.ask(), ladder, Side.ASK);
    return told.with(
        told.status(),
        new Advice.Quotes(
            quoting.spreadTicks(), bid, ask, quoting.hedgeContracts(), quoting.flags()));
  }

  Advice.SideAdvice reprice(Advice.SideAdvice told, TickLadder ladder, Side side) {
    return told.at(priceNanos(ladder, side, told.regime()));
  }

  long priceNanos(TickLadder ladder, Side side, Regime regime) {
    if (regime == Regime.STAND_ASIDE) {
      return Event.NO_PRICE;
    }
    int inside = regime == Regime.IMPROVE ? 1 : 0;
    return ladder.priceNanosAt(side == Side.BID ? bidStep + inside : askStep - inside);
  }
}
