package rebateadvisor.solver.calibration;

/** How far the means of some periods stray from their common mean, kept in constant memory. */
final class Scatter {
  private int periods;
  private double weight;
  private double squaredWeights;
  private double sum;
  private double weightedSquares;

  /** A period whose mean is {@code total / size}. */
  void add(double total, double size) {
    if (size > 0) {
      periods++;
      weight += size;
      squaredWeights += size * size;
      sum += total;
      weightedSquares += total * total / size;
    }
  }

  double mean() {
    return weight > 0 ? sum / weight : 0;
  }

  /**
   * The scatter beyond chance, in units of {@code noise}, the variance of a period of size 1. Over
   * {@link #exposure} it is DerSimonian and Laird's estimate of the squared relative variation.
   */
  double excess(double noise) {
    return noise > 0 && periods > 1 ? (weightedSquares - sum * mean()) / noise - (periods - 1) : 0;
  }

  double exposure(double noise) {
    return noise > 0 && periods > 1
        ? mean() * mean() * (weight - squaredWeights / weight) / noise
        : 0;
  }
}
