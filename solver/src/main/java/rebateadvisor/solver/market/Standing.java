package rebateadvisor.solver.market;

import org.jspecify.annotations.Nullable;
import rebateadvisor.solver.model.Labelled;
import rebateadvisor.solver.model.Regime;
import rebateadvisor.solver.model.Side;

/** Where one side of a maker's quote stands against the ambient market. */
public enum Standing implements Labelled {
  /** Inside the best price, by one tick or more. */
  IMPROVE,
  TOUCH,
  /**
   * Not quoting, under the minimum size, behind the best price, at the other side's, or bidding
   * above her own ask: no such order can rest.
   */
  ABSENT;

  /** For an ambient quote that is {@link QuoteCondition#OK}; her own is null before her first. */
  public static Standing of(
      Event.@Nullable MakerQuote own, Side side, Event.Quote ambient, double minSize) {
    if (own == null || !own.has(side) || own.size(side) < minSize || crossesItself(own)) {
      return ABSENT;
    }
    long insideNanos = side.lotsPerFill() * (own.priceNanos(side) - ambient.priceNanos(side));
    if (insideNanos < 0 || insideNanos >= ambient.askNanos() - ambient.bidNanos()) {
      return ABSENT;
    }
    return insideNanos == 0 ? TOUCH : IMPROVE;
  }

  private static boolean crossesItself(Event.MakerQuote own) {
    return own.has(Side.BID) && own.has(Side.ASK) && own.bidNanos() > own.askNanos();
  }

  public Regime regime() {
    return switch (this) {
      case IMPROVE -> Regime.IMPROVE;
      case TOUCH -> Regime.TOUCH;
      case ABSENT -> Regime.STAND_ASIDE;
    };
  }
}
