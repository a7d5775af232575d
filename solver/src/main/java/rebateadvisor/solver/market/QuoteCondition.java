package rebateadvisor.solver.market;

import org.jspecify.annotations.Nullable;
import rebateadvisor.solver.model.Labelled;
import rebateadvisor.solver.model.Side;

/** Whether a quote has a spread, and if not, why. */
public enum QuoteCondition implements Labelled {
  OK,
  NO_QUOTE,
  ONE_SIDED,
  LOCKED,
  CROSSED,
  HALTED;

  /** The condition of an option with this standing quote, which is null before its first. */
  public static QuoteCondition of(Event.@Nullable Quote quote, TradingState state) {
    if (state != TradingState.OPEN) {
      return HALTED;
    }
    if (quote == null) {
      return NO_QUOTE;
    }
    if (!quote.has(Side.BID) || !quote.has(Side.ASK)) {
      return ONE_SIDED;
    }
    if (quote.bidNanos() == quote.askNanos()) {
      return LOCKED;
    }
    return quote.bidNanos() > quote.askNanos() ? CROSSED : OK;
  }
}
