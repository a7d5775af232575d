package rebateadvisor.app.models.drift;

import java.io.IOException;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import rebateadvisor.app.config.DriftSettings;
import rebateadvisor.solver.internal.state.StateCodec;

/** A family of rates, each under several tests, which together get half of the false-alarm rate. */
class RateAlarm {
  private static final double TRADING_DAY_SECONDS = 6.5 * 3600;

  /**
   * Proxy fill rates and spreads. The makers' own fills and the mark-outs, where there are any,
   * each add a half more.
   */
  private static final int FAMILIES = 2;

  private static final double CEILING = 2;

  /** An alarm lasts until the score falls below this, so that it does not flicker. */
  private static final double ALL_CLEAR = 0.5;

  /** One rate, with a test for each multiple of it. */
  record Rate(String name, List<PoissonCusum> tests) {
    static Rate of(String name, double... ratios) {
      return new Rate(name, Arrays.stream(ratios).mapToObj(PoissonCusum::new).toList());
    }

    PoissonCusum strongest() {
      return Collections.max(
          tests,
          Comparator.comparingDouble(PoissonCusum::statistic)
              .thenComparingDouble(PoissonCusum::strength));
    }
  }

  private final List<Rate> rates;
  private final List<PoissonCusum> tests;
  private final double threshold;
  private boolean raised;

  RateAlarm(List<Rate> rates, DriftSettings settings) {
    this.rates = rates;
    tests = rates.stream().flatMap(rate -> rate.tests.stream()).toList();
    threshold = threshold(tests.size(), settings);
  }

  /** What a statistic must reach, in a family of so many tests. */
  static double threshold(int tests, DriftSettings settings) {
    double checksPerDay =
        Math.ceil(TRADING_DAY_SECONDS * 1e3 / (double) settings.checkInterval().toMillis());
    return StrictMath.log(FAMILIES * checksPerDay * tests / settings.falseAlarmsPerDay());
  }

  /** Whether an alarm stands at this score. */
  static boolean stands(boolean stood, double score) {
    return score >= (stood ? ALL_CLEAR : 1);
  }

  void add(int rate, double seen, double expected, double seconds) {
    for (PoissonCusum test : rates.get(rate).tests) {
      test.add(seen, expected, seconds, CEILING * threshold);
    }
  }

  /** Call once the rates have had their counts for this check. */
  void decide() {
    raised = stands(raised, score());
  }

  boolean raised() {
    return raised;
  }

  public double score() {
    return tests.stream().mapToDouble(PoissonCusum::statistic).max().orElse(0) / threshold;
  }

  public List<String> findings() {
    if (!raised) {
      return List.of();
    }
    double least = Math.min(1, score());
    return rates.stream()
        .filter(rate -> rate.strongest().statistic() / threshold >= least)
        .sorted(Comparator.comparingDouble(rate -> -rate.strongest().strength()))
        .map(rate -> rate.name + ": " + rate.strongest().change())
        .toList();
  }

  void reset() {
    raised = false;
    tests.forEach(PoissonCusum::reset);
  }

  public void transfer(StateCodec codec) throws IOException {
    raised = codec.value(raised);
    for (PoissonCusum test : tests) {
      test.transfer(codec);
    }
  }
}
