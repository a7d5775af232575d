package rebateadvisor.solver.simulation;

import java.util.SplittableRandom;

/**
 * One path of the underlying, drawn on a fixed grid of times so that every policy meets the same
 * one. Between two of them a price stays at the earlier, which keeps it a martingale.
 */
final class PricePath {
  /** A path longer than this many seconds takes a step each second, up to an hour's worth. */
  private static final int LEAST_STEPS = 64;

  private static final int MAX_STEPS = 3600;

  private final int steps;

  private final PriceMotion motion;
  private final double horizonSeconds;
  private final SplittableRandom random;
  private int step;
  private double spot;
  private double variance;
  private double varianceShocks;

  PricePath(PriceMotion motion, double horizonSeconds, SplittableRandom random) {
    this.motion = motion;
    this.horizonSeconds = horizonSeconds;
    this.random = random;
    steps = (int) Math.max(LEAST_STEPS, Math.min(MAX_STEPS, horizonSeconds));
    spot = motion.spot();
    variance = motion.variance();
  }

  /** Euler steps of the log price and of the variance, which is truncated at zero. */
  void advanceTo(double seconds) {
    int due = motion.still() ? 0 : (int) (seconds / horizonSeconds * steps);
    double years = horizonSeconds / steps / PriceMotion.SECONDS_PER_YEAR;
    for (; step < due; step++) {
      double positive = Math.max(0, variance);
      double deviation = Math.sqrt(positive * years);
      double local = deviation * motion.leverage().applyAsDouble(step * years, spot);
      double draw = random.nextGaussian();
      spot *= StrictMath.exp(local * draw - local * local / 2);
      if (motion.volOfVol() > 0) {
        double rho = motion.correlation();
        double shock =
            motion.volOfVol()
                * deviation
                * (rho * draw + Math.sqrt(1 - rho * rho) * random.nextGaussian());
        varianceShocks += shock;
        variance += shock;
      }
      variance += motion.meanReversion() * (motion.longRunVariance() - positive) * years;
    }
  }

  /** How far the mid of an option with these constant Greeks has moved (Eq. 7). */
  double move(double delta, double vega) {
    return delta * (spot - motion.spot()) + vega * varianceShocks;
  }
}
