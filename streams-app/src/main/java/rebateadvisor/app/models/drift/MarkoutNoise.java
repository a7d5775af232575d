package rebateadvisor.app.models.drift;

import java.io.IOException;
import rebateadvisor.solver.internal.state.StateCodec;

/**
 * The variance that one fill adds to a sum of mark-outs, in ticks squared. Fills in a burst share
 * one move of the price, so it is measured between checks and not between fills. It comes from the
 * change between one check's mean and the next, which a lasting shift does not inflate.
 */
final class MarkoutNoise {
  private static final double PRIOR_CHECKS = 5;
  private static final double REMEMBERED_CHECKS = 60;

  /** A burst is taken to double the variance until that is measured. */
  private static final double PRIOR_BURST = 2;

  /** Mids move by half ticks, however quiet they have been. */
  private static final double LEAST_VARIANCE = 0.25;

  private static final int VARIANCE = 0;
  private static final int CHECKS = 1;
  private static final int LAST_FILLS = 2;
  private static final int LAST_MEAN = 3;

  private final double[] state = new double[4];

  /** A deviation of 0 is unknown. */
  MarkoutNoise(double deviationTicks) {
    state[VARIANCE] = PRIOR_BURST * Math.max(1, deviationTicks * deviationTicks);
    state[CHECKS] = PRIOR_CHECKS;
  }

  /** Learns from a check with some fills, and gives the variance. */
  double update(double fills, double excessTicks) {
    double mean = excessTicks / fills;
    if (state[LAST_FILLS] > 0) {
      double change = mean - state[LAST_MEAN];
      state[CHECKS] = Math.min(REMEMBERED_CHECKS, state[CHECKS] + 1);
      state[VARIANCE] +=
          (change * change / (1 / fills + 1 / state[LAST_FILLS]) - state[VARIANCE]) / state[CHECKS];
    }
    state[LAST_FILLS] = fills;
    state[LAST_MEAN] = mean;
    return Math.max(LEAST_VARIANCE, state[VARIANCE]);
  }

  void transfer(StateCodec codec) throws IOException {
    codec.sparse(state);
  }
}
