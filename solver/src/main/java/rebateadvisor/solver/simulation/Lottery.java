package rebateadvisor.solver.simulation;

import java.util.SplittableRandom;

/** Draws an index in proportion to its weight. */
final class Lottery {
  private final double[] cumulative;

  Lottery(double[] weights) {
    cumulative = weights.clone();
    for (int i = 1; i < cumulative.length; i++) {
      cumulative[i] += cumulative[i - 1];
    }
  }

  double total() {
    return cumulative.length == 0 ? 0 : cumulative[cumulative.length - 1];
  }

  /** For a total above zero. */
  int draw(SplittableRandom random) {
    double ticket = random.nextDouble(total());
    int low = 0;
    int high = cumulative.length - 1;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (cumulative[middle] > ticket) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return low;
  }
}
