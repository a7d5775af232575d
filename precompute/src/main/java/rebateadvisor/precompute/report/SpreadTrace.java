package rebateadvisor.precompute.report;

import java.util.Arrays;
import java.util.stream.IntStream;
import rebateadvisor.precompute.text.Words;

/**
 * One option's spread over time in a fixed number of bins, which double in width as the data goes
 * on.
 */
final class SpreadTrace {
  private static final int BINS = 1024;

  private final double[] usableNanos = new double[BINS];
  private final double[] tickNanos = new double[BINS];
  private final int[] widestTicks = new int[BINS];
  private long binNanos = 1_000_000;
  private long startNanos;
  private int bins;

  /** Stays come in time order. */
  void add(long fromNanos, long toNanos, int spreadTicks) {
    if (bins == 0) {
      startNanos = fromNanos;
    }
    while ((toNanos - startNanos) / binNanos >= BINS) {
      widen();
    }
    for (long at = fromNanos; at < toNanos; ) {
      int bin = (int) ((at - startNanos) / binNanos);
      long end = Math.min(toNanos, startNanos + (bin + 1) * binNanos);
      usableNanos[bin] += (double) (end - at);
      tickNanos[bin] += (double) (end - at) * spreadTicks;
      widestTicks[bin] = Math.max(widestTicks[bin], spreadTicks);
      bins = bin + 1;
      at = end;
    }
  }

  /** NaN for a bin with no usable time. */
  double meanTicks(int bin) {
    return tickNanos[bin] / usableNanos[bin];
  }

  Chart chart() {
    double[] seconds =
        IntStream.range(0, bins).mapToDouble(bin -> (startNanos + bin * binNanos) / 1e9).toArray();
    String title = "Spread over time, in bins of " + Words.number(binNanos / 1e9) + " s";
    return new Chart(title, Chart.Kind.TIME, "Time, UTC", "Ticks", seconds)
        .add("mean", this::meanTicks)
        .add("widest", bin -> usableNanos[bin] > 0 ? widestTicks[bin] : Double.NaN);
  }

  private void widen() {
    for (int bin = 0; bin < BINS / 2; bin++) {
      usableNanos[bin] = usableNanos[2 * bin] + usableNanos[2 * bin + 1];
      tickNanos[bin] = tickNanos[2 * bin] + tickNanos[2 * bin + 1];
      widestTicks[bin] = Math.max(widestTicks[2 * bin], widestTicks[2 * bin + 1]);
    }
    Arrays.fill(usableNanos, BINS / 2, BINS, 0);
    Arrays.fill(tickNanos, BINS / 2, BINS, 0);
    Arrays.fill(widestTicks, BINS / 2, BINS, 0);
    binNanos *= 2;
    bins = (bins + 1) / 2;
  }
}
