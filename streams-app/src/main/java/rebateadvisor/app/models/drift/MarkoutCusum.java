package rebateadvisor.app.models.drift;

import java.io.IOException;
import java.util.Arrays;
import rebateadvisor.precompute.text.Words;
import rebateadvisor.solver.internal.state.StateCodec;

/**
 * Page's CUSUM of the normal log-likelihood ratio, for a rise and for a fall in the mean of some
 * mark-outs against what the served model says they lose.
 */
final class MarkoutCusum {
  /**
   * One check may add no more than this share of the threshold, so one jump in price raises
   * nothing.
   */
  private static final double MAX_STEP = 0.25;

  private static final double CEILING = 2;

  private final String name;
  private final Run rise = new Run();
  private final Run fall = new Run();

  /**
   * The fills since the last check.
   *
   * @param seenTicks the sum of their mark-outs
   * @param expectedTicks what the served model expects of that
   * @param riseEvidence the log-likelihood ratio for a rise, and likewise for a fall
   */
  record Marks(
      double fills,
      double seenTicks,
      double expectedTicks,
      double riseEvidence,
      double fallEvidence) {
    static final Marks NONE = new Marks(0, 0, 0, 0, 0);

    Marks plus(Marks other) {
      return new Marks(
          fills + other.fills,
          seenTicks + other.seenTicks,
          expectedTicks + other.expectedTicks,
          riseEvidence + other.riseEvidence,
          fallEvidence + other.fallEvidence);
    }
  }

  /** A statistic, with the sums since it last stood at zero. */
  private static final class Run {
    private static final int STATISTIC = 0;
    private static final int FILLS = 1;
    private static final int SEEN = 2;
    private static final int EXPECTED = 3;

    private final double[] sums = new double[4];

    void add(Marks marks, double evidence, double threshold) {
      sums[STATISTIC] =
          Math.min(CEILING * threshold, sums[STATISTIC] + Math.min(evidence, MAX_STEP * threshold));
      sums[FILLS] += marks.fills;
      sums[SEEN] += marks.seenTicks;
      sums[EXPECTED] += marks.expectedTicks;
      if (sums[STATISTIC] <= 0) {
        Arrays.fill(sums, 0);
      }
    }
  }

  MarkoutCusum(String name) {
    this.name = name;
  }

  void add(Marks marks, double threshold) {
    rise.add(marks, marks.riseEvidence, threshold);
    fall.add(marks, marks.fallEvidence, threshold);
  }

  double statistic() {
    return stronger()[Run.STATISTIC];
  }

  /** For a statistic above zero. */
  String finding() {
    double[] sums = stronger();
    String expected = Words.number(sums[Run.EXPECTED] / sums[Run.FILLS]);
    String seen = Words.number(sums[Run.SEEN] / sums[Run.FILLS]);
    return "%s: %s to %s ticks a fill".formatted(name, expected, seen);
  }

  void reset() {
    Arrays.fill(rise.sums, 0);
    Arrays.fill(fall.sums, 0);
  }

  private double[] stronger() {
    return rise.sums[Run.STATISTIC] >= fall.sums[Run.STATISTIC] ? rise.sums : fall.sums;
  }

  void transfer(StateCodec codec) throws IOException {
    codec.sparse(rise.sums);
    codec.sparse(fall.sums);
  }
}
