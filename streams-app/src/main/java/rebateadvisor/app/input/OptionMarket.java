package rebateadvisor.app.input;

import static java.util.Objects.requireNonNull;

import rebateadvisor.app.models.catalog.BookVersion;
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
public record OptionMarket(QuoteCondition condition, int quotedTicks, long bidStep, long askStep) {
  public static OptionMarket of(BookState state, BookVersion served, int option) {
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

  public boolean usable() {
    return condition == QuoteCondition.OK;
  }

  public long priceNanos(TickLadder ladder, Side side, Regime regime) {
    if (regime == Regime.STAND_ASIDE) {
      return Event.NO_PRICE;
    }
    int inside = regime == Regime.IMPROVE ? 1 : 0;
    return ladder.priceNanosAt(side == Side.BID ? bidStep + inside : askStep - inside);
  }
}
