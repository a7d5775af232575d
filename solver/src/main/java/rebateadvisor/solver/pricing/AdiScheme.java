package rebateadvisor.solver.pricing;

import java.util.function.DoubleUnaryOperator;
import rebateadvisor.solver.model.VarianceProcess;

/**
 * Steps the pricing equation of Eq. 1-2 back from expiry by alternating directions. In the forward
 * f, which has no drift,
 *
 * <pre>∂U/∂τ = ½νσ²f² U_ff + [κ(θ − ν) U_ν + ½ξ²ν U_νν] + ρξνσf U_fν.</pre>
 *
 * The first two terms are implicit in turn, and the mixed one is explicit. Values are by variance,
 * then forward. At both ends of the forward's axis they stay at the payoff. At both ends of the
 * variance's, the drift points inward and the equation holds without U_νν.
 */
final class AdiScheme {
  /**
   * Hundsdorfer and Verwer's weight, at which the scheme stays stable when drift outweighs
   * diffusion.
   */
  private static final double WEIGHT = 0.5 + Math.sqrt(3) / 6;

  private final double[] forwards;
  private final double[] variances;
  private final double skew;
  private final Stencil forwardSlope;
  private final Stencil forwardCurvature;
  private final Stencil varianceSlope;
  private final Stencil alongVariance;

  /** For a variance of 1. */
  private final Stencil alongForward;

  private final double[] mixedWeights;
  private final double[] slopes;
  private final double[] change;
  private final double[] correction;
  private final double[] scratch;

  AdiScheme(double[] forwards, double[] variances, VarianceProcess process) {
    this.forwards = forwards;
    this.variances = variances;
    skew = process.correlation() * process.volOfVol();
    forwardSlope = Stencil.slope(forwards);
    forwardCurvature = Stencil.curvature(forwards);
    varianceSlope = Stencil.slope(variances);
    alongForward = new Stencil(forwards.length);
    alongVariance = new Stencil(variances.length);
    Stencil curvature = Stencil.curvature(variances);
    for (int j = 0; j < variances.length; j++) {
      double drift = process.meanReversion() * (process.longVariance() - variances[j]);
      double diffusion = process.volOfVol() * process.volOfVol() * variances[j] / 2;
      alongVariance.set(
          j,
          drift * varianceSlope.below[j] + diffusion * curvature.below[j],
          drift * varianceSlope.above[j] + diffusion * curvature.above[j]);
    }
    mixedWeights = new double[forwards.length];
    slopes = new double[forwards.length * variances.length];
    change = new double[slopes.length];
    correction = new double[slopes.length];
    scratch = new double[Math.max(forwards.length, variances.length)];
  }

  /** Sets σ, as a function of the forward, for the steps that follow. */
  void lever(DoubleUnaryOperator leverage) {
    for (int i = 1; i < forwards.length - 1; i++) {
      double size = leverage.applyAsDouble(forwards[i]) * forwards[i];
      alongForward.set(
          i,
          size * size / 2 * forwardCurvature.below[i],
          size * size / 2 * forwardCurvature.above[i]);
      mixedWeights[i] = skew * size;
    }
  }

  /** A fully implicit Douglas step: first order, but it damps the payoff's kink. */
  void dampedStep(double[] values, double years) {
    explicit(values, years, change);
    implicit(change, years);
    for (int at = 0; at < values.length; at++) {
      values[at] += change[at];
    }
  }

  /** A Hundsdorfer-Verwer step, second order: a Douglas step, and then a correction of it. */
  void step(double[] values, double years) {
    explicit(values, years, change);
    System.arraycopy(change, 0, correction, 0, change.length);
    implicit(change, WEIGHT * years);
    for (int at = 0; at < values.length; at++) {
      values[at] += change[at];
      correction[at] = correction[at] / 2 - change[at];
    }
    explicit(values, years / 2, change);
    for (int at = 0; at < values.length; at++) {
      correction[at] += change[at];
    }
    implicit(correction, WEIGHT * years);
    for (int at = 0; at < values.length; at++) {
      values[at] += correction[at];
    }
  }

  /** The value at a node, with its slopes along both axes. */
  OptionValue read(double[] values, int forwardNode, int varianceNode) {
    int at = varianceNode * forwards.length + forwardNode;
    return new OptionValue(
        values[at],
        forwardSlope.apply(forwardNode, values, at, 1),
        varianceSlope.apply(varianceNode, values, at, forwards.length),
        null);
  }

  private void explicit(double[] values, double years, double[] out) {
    int width = forwards.length;
    for (int j = 0; j < variances.length; j++) {
      for (int i = 0; i < width; i++) {
        slopes[j * width + i] = forwardSlope.apply(i, values, j * width + i, 1);
      }
    }
    for (int j = 0; j < variances.length; j++) {
      for (int i = 0; i < width; i++) {
        int at = j * width + i;
        double mixed = mixedWeights[i] * varianceSlope.apply(j, slopes, at, width);
        out[at] =
            years
                * (variances[j] * (alongForward.apply(i, values, at, 1) + mixed)
                    + alongVariance.apply(j, values, at, width));
      }
    }
  }

  private void implicit(double[] values, double years) {
    for (int j = 0; j < variances.length; j++) {
      alongForward.solve(years * variances[j], values, j * forwards.length, 1, scratch);
    }
    for (int i = 0; i < forwards.length; i++) {
      alongVariance.solve(years, values, i, forwards.length, scratch);
    }
  }
}
