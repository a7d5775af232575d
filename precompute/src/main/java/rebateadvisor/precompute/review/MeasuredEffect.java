package rebateadvisor.precompute.review;

import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.stat.StatUtils;

/**
 * How much a measure changed, beyond the control's change if there is a control.
 *
 * @param standardError NaN, like the ends of the 95% interval, if the data cannot give one
 */
public record MeasuredEffect(double value, double standardError, double low, double high) {
  /** Whether the interval leaves out 0. */
  public boolean isClear() {
    return low > 0 || high < 0;
  }

  /**
   * From how each block of the two periods pulls the difference. Their variances may differ, so the
   * interval is Welch's.
   */
  static MeasuredEffect of(double value, double[] pullsBefore, double[] pullsAfter) {
    double before = variance(pullsBefore);
    double after = variance(pullsAfter);
    double error = Math.sqrt(before + after);
    if (!(error > 1e-9)) {
      double none = 0 * error;
      return new MeasuredEffect(value, none, value - none, value + none);
    }
    double freedom =
        Math.pow(before + after, 2)
            / (before * before / (pullsBefore.length - 1)
                + after * after / (pullsAfter.length - 1));
    double reach = error * new TDistribution(null, freedom).inverseCumulativeProbability(0.975);
    return new MeasuredEffect(value, error, value - reach, value + reach);
  }

  private static double variance(double[] pulls) {
    return pulls.length < 2
        ? Double.NaN
        : StatUtils.sumSq(pulls) * pulls.length / (pulls.length - 1);
  }
}
