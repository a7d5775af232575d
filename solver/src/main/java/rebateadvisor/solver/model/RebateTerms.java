package rebateadvisor.solver.model;

import java.util.List;

/**
 * What the exchange fixes before the design starts: step (a) of the paper's section 3.4.
 *
 * @param targetRates price points per second for quoting on target, at 1..m ticks
 * @param margin how far below the LUB the touch rebate is set, in price points per second
 */
public record RebateTerms(List<Double> targetRates, double margin, TwoTick twoTick) {
  public static final double DEFAULT_MARGIN = 1e-6;

  /** What to ask for at two ticks, where improving both sides locks the maker's own market. */
  public enum TwoTick implements Labelled {
    /** Both sides, as the paper does. */
    BOTH,
    /** Only the side whose fill has the opposite sign to her delta; at zero, the ask. */
    ONE_SIDE
  }

  public RebateTerms {
    targetRates = List.copyOf(targetRates);
    for (double rate : targetRates) {
      Rules.require(Double.isFinite(rate), "target_rate", "be finite", rate);
    }
    Rules.notNegative("margin", margin);
  }

  public double targetRate(int spreadTicks) {
    return targetRates.get(spreadTicks - 1);
  }
}
