package rebateadvisor.solver.scheme;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import rebateadvisor.solver.model.ModelSketch;
import rebateadvisor.solver.model.Numerics;
import rebateadvisor.solver.model.RiskLimit;

/** Books too large for the plain reference to list every basket. */
class TakeOperatorTest {
  @ParameterizedTest
  @CsvSource({
    "1, AVERAGED, 14, false",
    "2, AVERAGED, 8, true",
    "3, AVERAGED, 40, false",
    "4, JOINT, 6, false",
    "5, JOINT, 6, true",
    "6, AVERAGED, 5, false"
  })
  void itFindsTheBestOfAllBaskets(long seed, Numerics.Method method, int options, boolean vega) {
    SplittableRandom random = new SplittableRandom(seed);
    ModelSketch sketch = new ModelSketch(seed);
    sketch.options =
        IntStream.range(0, options)
            .mapToObj(
                i ->
                    ModelSketch.option(
                        "O" + i,
                        BigDecimal.valueOf(random.nextInt(-60, 61), 2).toString(),
                        random.nextInt(3)))
            .toList();
    sketch.levels = 2;
    sketch.maxTakeLots = random.nextInt(2, 6);
    sketch.delta = new RiskLimit(new BigDecimal(vega ? "0.3" : "0.7"), 1, 1);
    sketch.vega = vega ? new RiskLimit(BigDecimal.valueOf(2), 1, 1) : null;
    sketch.numerics = new Numerics(null, new BigDecimal("0.01"), null, method);
    MakerProblem problem = MakerProblem.of(sketch.build());
    RiskGrid grid = problem.grid();
    int state = problem.states() - 1;
    Map<Integer, Double> cheapest = cheapestByShift(problem, state);
    TakeOperator take = new TakeOperator(problem);

    // Each round is worth less than the last, so that a value left in scratch space would win.
    for (int round = 0; round < 3; round++) {
      double[] phi = problem.layout.newRow();
      int level = -10 * round;
      Arrays.setAll(phi, i -> level + random.nextDouble(0.5) + (i % 97 == 0 ? 3 : 0));
      double[] gains = problem.layout.newRow();
      take.addExcess(gains, 1, phi, phi, state);
      int[][] hedges = HedgeSearch.lots(problem, state, phi);

      for (int node = 0; node < grid.nodes(); node++) {
        int here = problem.layout.index(node);
        double best = 0;
        for (int other = 0; other < grid.nodes(); other++) {
          int there = problem.layout.index(other);
          best =
              Math.max(
                  best,
                  phi[there]
                      - phi[here]
                      - cheapest.getOrDefault(there - here, Double.POSITIVE_INFINITY));
        }
        assertThat(gains[here]).isCloseTo(best, within(1e-12));
        assertThat(gainOf(hedges[node], problem, state, phi, here)).isCloseTo(best, within(1e-9));
      }
    }
  }

  private static Map<Integer, Double> cheapestByShift(MakerProblem problem, int state) {
    int maxLots = problem.maker().maxTakeLots();
    Map<Integer, Double> cheapest = Map.of(0, 0.0);
    for (int option = 0; option < problem.options; option++) {
      Map<Integer, Double> next = new HashMap<>();
      for (Map.Entry<Integer, Double> basket : cheapest.entrySet()) {
        for (int lots = -maxLots; lots <= maxLots; lots++) {
          next.merge(
              basket.getKey() + lots * problem.grid().shift(option),
              basket.getValue() + cost(problem, state, option, lots),
              Math::min);
        }
      }
      cheapest = next;
    }
    return cheapest;
  }

  private static double gainOf(
      int[] lots, MakerProblem problem, int state, double[] phi, int here) {
    int there = here;
    double cost = 0;
    for (int option = 0; option < lots.length; option++) {
      there += lots[option] * problem.grid().shift(option);
      cost += cost(problem, state, option, lots[option]);
    }
    return phi[there] - phi[here] - cost;
  }

  private static double cost(MakerProblem problem, int state, int option, int lots) {
    return lots == 0 ? 0 : problem.takeCosts.of(state, option, Math.abs(lots));
  }
}
