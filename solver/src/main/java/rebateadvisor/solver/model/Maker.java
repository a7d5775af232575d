package rebateadvisor.solver.model;

import org.jspecify.annotations.Nullable;

/**
 * The market maker's preferences.
 *
 * @param vega null when she ignores vega
 * @param maxTakeLots ℓ̄, the most lots of one option in a market order
 * @param takeRatePerSecond ρ, the rate at which her market orders get done, or {@link #INSTANT}
 */
public record Maker(
    double horizonSeconds,
    RiskLimit delta,
    @Nullable RiskLimit vega,
    int maxTakeLots,
    double takeRatePerSecond) {
  /** Market orders fill at once: the quasi-variational inequality of Eq. 26 itself. */
  public static final double INSTANT = Double.POSITIVE_INFINITY;

  public Maker {
    Rules.positive("horizon_seconds", horizonSeconds);
    Rules.between("max_take", maxTakeLots, 0, 1000);
    Rules.require(takeRatePerSecond > 0, "take_rate", "be above 0, or instant", takeRatePerSecond);
  }

  public boolean takesInstantly() {
    return takeRatePerSecond == INSTANT;
  }
}
