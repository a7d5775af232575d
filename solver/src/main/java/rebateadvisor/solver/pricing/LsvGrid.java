package rebateadvisor.solver.pricing;

import java.util.Arrays;
import java.util.Objects;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.util.FastMath;
import rebateadvisor.solver.internal.work.Interrupts;
import rebateadvisor.solver.model.InvalidInputException;
import rebateadvisor.solver.model.Leverage;
import rebateadvisor.solver.model.Pricing;
import rebateadvisor.solver.model.VarianceProcess;

/**
 * Prices under Eq. 1-2 by finite differences. It solves for the put, which is bounded, in units of
 * today's forward, on grids that have today's forward and variance as nodes. Each grid is twice as
 * fine as the last, until two agree; the result is extrapolated from those two.
 */
final class LsvGrid {
  // The coarsest grid.
  private static final int FORWARD_STEPS_A_SIDE = 40;
  private static final int VARIANCE_STEPS = 30;
  private static final int TIME_STEPS = 20;

  private static final int MAX_REFINEMENT = 8;

  /**
   * The most estimated error in the finer grid's delta, and in its price and vega as shares of
   * their size at the money.
   */
  private static final double TOLERANCE = 1e-3;

  private static final double DEVIATIONS = 6;
  private static final double MAX_LOG_FORWARD = 12;

  private final ForwardOption option;
  private final Pricing pricing;
  private final double variance;
  private final VarianceProcess process;
  private final Leverage leverage;

  /** The time for which today's variance is remembered, in years. */
  private final double memory;

  /** Of the log forward at expiry, roughly. */
  private final double deviation;

  private final double totalVariance;

  LsvGrid(ForwardOption option, Pricing pricing) {
    this.option = option;
    this.pricing = pricing;
    variance = Objects.requireNonNull(pricing.variance());
    process = Objects.requireNonNull(pricing.process());
    leverage = Objects.requireNonNull(pricing.leverage());
    memory = -StrictMath.expm1(-process.meanReversion() * option.years()) / process.meanReversion();
    totalVariance = process.longVariance() * (option.years() - memory) + variance * memory;
    deviation = leverageAt(option.years() / 2).applyAsDouble(1) * Math.sqrt(totalVariance);
  }

  OptionValue value() {
    double priceScale = deviation / Math.sqrt(2 * Math.PI);
    double vegaScale = priceScale * memory / (2 * totalVariance);
    OptionValue coarse = solve(1);
    for (int refinement = 2; refinement <= MAX_REFINEMENT; refinement *= 2) {
      OptionValue fine = solve(refinement);
      // The scheme is second order, so a third of the difference is
      // what the finer grid still lacks.
      double price = (fine.price() - coarse.price()) / 3;
      double delta = (fine.delta() - coarse.delta()) / 3;
      double vega = (fine.vega() - coarse.vega()) / 3;
      if (Math.abs(price) <= TOLERANCE * priceScale
          && Math.abs(delta) <= TOLERANCE
          && Math.abs(vega) <= TOLERANCE * vegaScale) {
        return option.fromPut(
            option.forward() * (fine.price() + price),
            fine.delta() + delta,
            option.forward() * (fine.vega() + vega));
      }
      coarse = fine;
    }
    throw new InvalidInputException(
        "the LSV price does not settle on the finest grid: the leverage is too rough, or vol_of_vol"
            + " too high, for this expiry");
  }

  private OptionValue solve(int refinement) {
    double highVolatility = Math.sqrt(Math.max(variance, process.longVariance()));
    // The volatility's own deviation is half of this.
    double wander = process.volOfVol() * Math.sqrt(memory);
    double forwardReach =
        DEVIATIONS * leverage.highest() * (highVolatility + wander) * Math.sqrt(option.years());
    double[] forwards = forwards(refinement, forwardReach);

    // Volatilities are today's times sinh(j × step): close together
    // near 0, where the variance can linger.
    double reach =
        FastMath.asinh((1.25 * highVolatility + DEVIATIONS * wander / 2) / Math.sqrt(variance));
    int today = (int) Math.ceil(VARIANCE_STEPS * FastMath.asinh(1) / reach);
    double step = FastMath.asinh(1) / today;
    double[] variances = new double[(int) Math.ceil(reach / step) * refinement + 1];
    Arrays.setAll(
        variances, j -> variance * StrictMath.pow(StrictMath.sinh(j * step / refinement), 2));

    double[] values = new double[forwards.length * variances.length];
    Arrays.setAll(values, at -> payoff(forwards, at % forwards.length));
    AdiScheme scheme = new AdiScheme(forwards, variances, process);
    int steps = TIME_STEPS * refinement;
    double years = option.years() / steps;
    for (int left = steps; left > 0; left--) {
      Interrupts.check();
      scheme.lever(leverageAt((left - 0.5) * years));
      if (left == steps) {
        scheme.dampedStep(values, years / 2);
        scheme.dampedStep(values, years / 2);
      } else {
        scheme.step(values, years);
      }
    }
    return scheme.read(values, forwards.length / 2, today * refinement);
  }

  /** Closest together within a deviation of today's forward. */
  private double[] forwards(int refinement, double logReach) {
    int side = FORWARD_STEPS_A_SIDE * refinement;
    double step = FastMath.asinh(Math.min(logReach, MAX_LOG_FORWARD) / deviation) / side;
    double[] forwards = new double[2 * side + 1];
    Arrays.setAll(forwards, i -> StrictMath.exp(deviation * StrictMath.sinh((i - side) * step)));
    return forwards;
  }

  /**
   * Averaged over the node's cell, so that the error does not depend on where in it the strike
   * falls.
   */
  private double payoff(double[] forwards, int node) {
    double inTheMoney = option.strike() / option.forward() - forwards[node];
    double halfCell =
        node == 0 || node == forwards.length - 1
            ? 0
            : (forwards[node + 1] - forwards[node - 1]) / 4;
    return Math.abs(inTheMoney) < halfCell
        ? (inTheMoney + halfCell) * (inTheMoney + halfCell) / (4 * halfCell)
        : Math.max(inTheMoney, 0);
  }

  /** The leverage this many years on, by the forward as a multiple of today's. */
  private DoubleUnaryOperator leverageAt(double years) {
    DoubleUnaryOperator bySpot =
        leverage.at(pricing.asOfNanos() + Math.round(years * ForwardOption.NANOS_PER_YEAR));
    double spot = pricing.spot() * StrictMath.exp((pricing.rate() - pricing.dividend()) * years);
    return forward -> bySpot.applyAsDouble(spot * forward);
  }
}
