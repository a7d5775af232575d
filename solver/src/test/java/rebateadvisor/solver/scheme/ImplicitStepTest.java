package rebateadvisor.solver.scheme;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import rebateadvisor.solver.model.ModelSketch;
import rebateadvisor.solver.model.SpreadJumps;

class ImplicitStepTest {
  private static final double SECONDS = 0.3;

  /** 243 states take several groups of pivots, and are no whole number of tiles. */
  @ParameterizedTest
  @ValueSource(doubles = {1, 1e5})
  void itSolvesTheImplicitEquationOnAnyLanes(double stiffness) {
    ModelSketch sketch = new ModelSketch(1);
    sketch.options =
        IntStream.range(0, 5).mapToObj(i -> ModelSketch.option("O" + i, "0.5", 0)).toList();
    sketch.stiffness = stiffness;
    MakerProblem problem = MakerProblem.of(sketch.build());
    SplittableRandom random = new SplittableRandom(1);
    double[][] rows = problem.layout.newRows(problem.states());
    Arrays.stream(rows).forEach(row -> Arrays.setAll(row, i -> random.nextDouble()));

    double[][] solved = step(problem, problem.lanes, rows);

    assertThat(step(problem, new ScalarLanes(), rows)).isDeepEqualTo(solved);
    int i = problem.layout.index(0);
    double[] back = Arrays.stream(solved).mapToDouble(row -> row[i]).toArray();
    for (SpreadJumps.Jump jump : problem.chain.jumps()) {
      back[jump.from()] -=
          SECONDS * jump.perSecond() * (solved[jump.to()][i] - solved[jump.from()][i]);
    }
    double[] exits = problem.chain.exitRates();
    for (int state = 0; state < back.length; state++) {
      assertThat(back[state]).isCloseTo(rows[state][i], within(1e-14 * (1 + exits[state])));
    }
  }

  private static double[][] step(MakerProblem problem, Lanes lanes, double[][] rows) {
    double[][] out = problem.layout.newRows(problem.states());
    new ImplicitStep(problem.chain, SECONDS, lanes)
        .multiply(out, rows, 0, out.length, problem.layout);
    return out;
  }
}
