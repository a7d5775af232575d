package rebateadvisor.solver.model;

import java.math.BigDecimal;

/**
 * A future, a share or the like, whose positions count toward portfolio delta. The model never
 * trades it.
 *
 * @param delta of one unit held, on the scale of one option contract's delta
 */
public record HedgeInstrument(String symbol, BigDecimal delta) {
  public HedgeInstrument {
    Rules.name("symbol", symbol);
    Rules.require(Math.abs(delta.doubleValue()) <= 1e9, "delta", "be within ±1e9", delta);
    delta = delta.stripTrailingZeros();
  }
}
