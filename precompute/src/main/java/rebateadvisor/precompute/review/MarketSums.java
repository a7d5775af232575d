package rebateadvisor.precompute.review;

import java.util.Collection;

/**
 * The two sums of each {@link MarketMeasure} over some time, for the programme's options and for
 * the control.
 */
final class MarketSums {
  static final int PROGRAMME = 0;
  static final int CONTROL = 1;
  private static final int MEASURES = MarketMeasure.values().length;

  private final double[] amounts = new double[2 * MEASURES];
  private final double[] weights = new double[2 * MEASURES];

  void add(int group, MarketMeasure measure, double amount, double weight) {
    amounts[index(group, measure)] += amount;
    weights[index(group, measure)] += weight;
  }

  MarketSums add(MarketSums other) {
    for (int index = 0; index < amounts.length; index++) {
      amounts[index] += other.amounts[index];
      weights[index] += other.weights[index];
    }
    return this;
  }

  static MarketSums of(Collection<MarketSums> parts) {
    MarketSums sum = new MarketSums();
    parts.forEach(sum::add);
    return sum;
  }

  double hours() {
    return weights[index(PROGRAMME, MarketMeasure.VOLUME_PER_HOUR)];
  }

  /** NaN if nothing was seen. */
  double mean(int group, MarketMeasure measure) {
    int index = index(group, measure);
    return weights[index] > 0 ? amounts[index] / weights[index] : Double.NaN;
  }

  /**
   * How far this part of the whole pulls the whole's mean. The pulls of all the parts add up to 0.
   */
  double pull(int group, MarketMeasure measure, MarketSums whole) {
    int index = index(group, measure);
    return (amounts[index] - whole.mean(group, measure) * weights[index]) / whole.weights[index];
  }

  private static int index(int group, MarketMeasure measure) {
    return group * MEASURES + measure.ordinal();
  }
}
