package rebateadvisor.app.advice;

import rebateadvisor.app.catalog.ServedBook;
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
    QuoteCondition condition = state.condition(symbol);
    Event.Quote quote = state.lastUsableQuote(symbol);
    TickLadder ladder = served.book().ladder();
    // A quote kept from before a change of ladder may not lie on the new one.
    if (quote == null || Spreads.offLadder(quote, ladder).isPresent()) {
      QuoteCondition withoutQuote =
          condition == QuoteCondition.OK ? QuoteCondition.NO_QUOTE : condition;
      return new OptionMarket(withoutQuote, served.commonSpreadTicks(option), 0, 0);
    }
    return new OptionMarket(
        condition,
        Spreads.ticks(quote, ladder),
        ladder.stepOf(quote.bidNanos()),
        ladder.stepOf(quote.askNanos()));
  }

  boolean usable() {
    return condition == QuoteCondition.OK;
  }

  long priceNanos(TickLadder ladder, Side side, Regime regime) {
    if (regime == Regime.STAND_ASIDE) {
      return Event.NO_PRICE;
    }
    int inside = regime == Regime.IMPROVE ? 1 : 0;
    return ladder.priceNanosAt(side == Side.BID ? bidStep + inside : askStep - inside);
  }
}
