package rebateadvisor.solver.design;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.LongStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.ModelSketch;
import rebateadvisor.solver.model.RebateTerms;
import rebateadvisor.solver.reference.PlainAlgorithm1;
import rebateadvisor.solver.scheme.MakerProblem;
import rebateadvisor.solver.scheme.Schedule;
import rebateadvisor.solver.scheme.Solution;
import rebateadvisor.solver.scheme.TimeGrid;

class AgainstReferenceTest {
  private static final double TOLERANCE = 1e-11;

  static LongStream seeds() {
    return LongStream.range(0, Boolean.getBoolean("all.seeds") ? 60 : 20);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void valuesAndBoundsMatch(long seed) {
    Model model = ModelSketch.random(seed).build();
    RebateBounds bounds = RebateDesigner.bounds(model, 1);

    PlainAlgorithm1 plain = PlainAlgorithm1.follow(model, bounds::target);

    for (int state = 0; state < bounds.problem().states(); state++) {
      for (int node = 0; node < bounds.problem().grid().nodes(); node++) {
        assertThat(bounds.value(state, node))
            .isCloseTo(plain.value(state, node), within(TOLERANCE));
      }
    }
    for (Cell cell : bounds.cells()) {
      for (int node : bounds.problem().openNodes(cell)) {
        assertThat(bounds.lub(cell, node)).isCloseTo(plain.lub(cell, node), within(TOLERANCE));
        assertThat(bounds.quotingGain(cell, node))
            .isCloseTo(plain.quotingGain(cell, node), within(TOLERANCE));
      }
    }
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void bestResponseToAnyScheduleMatches(long seed) {
    Model model = ModelSketch.random(seed).build();
    Schedule schedule =
        (cell, node, regime) ->
            0.02
                * Math.sin(
                    node
                        + 3.0 * cell.option()
                        + cell.spreadTicks()
                        + 7 * regime.ordinal()
                        + cell.side().lotsPerFill());
    MakerProblem problem = MakerProblem.of(model);
    TimeGrid time = new TimeGrid(TimeGrid.Scheme.ALGORITHM_1, model.book().numerics().timeSteps());

    Solution solution = problem.respond(schedule, time, 1).solution();

    PlainAlgorithm1 plain = PlainAlgorithm1.respond(model, schedule);
    for (int state = 0; state < problem.states(); state++) {
      for (int node = 0; node < problem.grid().nodes(); node++) {
        assertThat(solution.value(state, node))
            .isCloseTo(plain.value(state, node), within(TOLERANCE));
      }
    }
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void feasibleDesignsVerifyUnderEitherScheme(long seed) {
    ModelSketch sketch = ModelSketch.random(seed);
    sketch.options =
        sketch.options.stream()
            .map(
                option ->
                    ModelSketch.option(
                        option.symbol(), option.delta().toString(), option.vega().intValue()))
            .toList();
    sketch.twoTick = RebateTerms.TwoTick.BOTH;
    assertThat(RebateDesigner.design(sketch.build(), 1).summary().offTargetNodes()).isZero();

    sketch.numerics = sketch.numerics.withTimeSteps(null);
    assertThat(RebateDesigner.design(sketch.build(), 1).summary().offTargetNodes()).isZero();
  }
}
