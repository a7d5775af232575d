package rebateadvisor.app.models.drift;

import java.io.IOException;
import rebateadvisor.precompute.text.Words;
import rebateadvisor.solver.internal.state.StateCodec;

/**
 * Page's CUSUM of the Poisson log-likelihood ratio, for one rate against a multiple of it. If the
 * served rate is true, the chance of reaching h within n checks is at most n·exp(−h).
 */
final class PoissonCusum {
  private final double ratio;
  private double statistic;

  // Since the statistic last stood at zero, which is the likeliest time of the change.
  private float seen;
  private float expected;
  private float seconds;

  PoissonCusum(double ratio) {
    this.ratio = ratio;
  }

  /** The ceiling lets a burst be forgotten soon after it ends. */
  void add(double newSeen, double newExpected, double newSeconds, double ceiling) {
    statistic = Math.min(ceiling, statistic + logLikelihoodRatio(newSeen, newExpected));
    seen += (float) newSeen;
    expected += (float) newExpected;
    seconds += (float) newSeconds;
    if (statistic <= 0) {
      reset();
    }
  }

  void reset() {
    statistic = 0;
    seen = 0;
    expected = 0;
    seconds = 0;
  }

  double statistic() {
    return statistic;
  }

  /** The statistic without its ceiling. */
  double strength() {
    return logLikelihoodRatio(seen, expected);
  }

  /** The served rate and the rate seen. */
  String change() {
    return seconds > 0
        ? Words.number(expected / seconds) + " to " + Words.number(seen / seconds) + " per s"
        : Words.number(seen) + " in no time";
  }

  private double logLikelihoodRatio(double events, double mean) {
    return events * StrictMath.log(ratio) - (ratio - 1) * mean;
  }

  void transfer(StateCodec codec) throws IOException {
    if (codec.value(statistic > 0)) {
      statistic = codec.value(statistic);
      seen = codec.value(seen);
      expected = codec.value(expected);
      seconds = codec.value(seconds);
    }
  }
}
