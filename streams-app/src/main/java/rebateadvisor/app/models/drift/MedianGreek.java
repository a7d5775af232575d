package rebateadvisor.app.models.drift;

import java.io.IOException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import rebateadvisor.solver.internal.state.StateCodec;

/** A Greek as the median of what stood at the last few checks, so that a bad print does nothing. */
final class MedianGreek {
  private static final int CHECKS = 5;

  /** A model takes no larger Greek. */
  private static final double MAX = 1e9;

  /** Newest first, after the print that stands now; NaN before any print. */
  private final double[] samples = new double[CHECKS + 1];

  MedianGreek() {
    forget();
  }

  void print(@Nullable Double value) {
    if (value != null && Math.abs(value) <= MAX) {
      samples[0] = value;
    }
  }

  void sample() {
    System.arraycopy(samples, 0, samples, 1, CHECKS);
  }

  void forget() {
    Arrays.fill(samples, Double.NaN);
  }

  /** The served value stands in for checks before the first print. */
  double value(double served) {
    return Arrays.stream(samples, 1, CHECKS + 1)
        .map(sample -> Double.isNaN(sample) ? served : sample)
        .sorted()
        .toArray()[CHECKS / 2];
  }

  void transfer(StateCodec codec) throws IOException {
    codec.values(samples);
  }
}
