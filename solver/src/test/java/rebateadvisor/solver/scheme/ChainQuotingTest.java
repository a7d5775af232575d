package rebateadvisor.solver.scheme;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.math.BigDecimal;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import rebateadvisor.solver.model.DeltaRange;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.ModelSketch;
import rebateadvisor.solver.model.Numerics;
import rebateadvisor.solver.model.ScheduleKind;

/** Chains in which many options share a delta, against the quoting that takes each cell alone. */
class ChainQuotingTest {
  static LongStream seeds() {
    return LongStream.range(0, 24);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void itGivesTheValueOfChoosingInEveryCellAtEveryStep(long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    ModelSketch sketch = ModelSketch.random(seed);
    sketch.options =
        IntStream.range(0, 12)
            .mapToObj(
                i ->
                    ModelSketch.option(
                        "O" + i,
                        BigDecimal.valueOf(random.nextInt(-3, 4), 1).toString(),
                        random.nextInt(2)))
            .toList();
    sketch.numerics = new Numerics(null, new BigDecimal("0.01"), null, Numerics.Method.AVERAGED);
    Model drawn = sketch.build();
    ScheduleKind kind =
        new ScheduleKind(
            false, null, ScheduleKind.Lift.NONE, DeltaRange.ALL, seed % 2 == 0, List.of());
    Model model = drawn.withBook(drawn.book().withRebate(drawn.book().rebate().withKind(kind)));
    Schedule schedule =
        (cell, node, regime) ->
            0.02 * Math.sin(node + 3.0 * cell.option() + cell.spreadTicks() + 7 * regime.ordinal());
    MakerProblem problem = MakerProblem.of(model);
    TimeGrid time =
        new TimeGrid(TimeGrid.Scheme.IMEX, (int) problem.leastSteps(TimeGrid.Scheme.IMEX));

    double[] chain = values(problem, new ChainQuoting(problem, schedule), time);

    assertThat(chain)
        .containsExactly(values(problem, new BestQuoting(problem, schedule), time), within(1e-12));
    MakerProblem scalar = new MakerProblem(model, new ScalarLanes());
    assertThat(values(scalar, new ChainQuoting(scalar, schedule), time)).isEqualTo(chain);
  }

  private static double[] values(MakerProblem problem, Quoting quoting, TimeGrid time) {
    try (Workers workers = new Workers(1)) {
      Solution solution =
          new Sweep(problem, Schedule.UNPAID, quoting, workers, 1, SweepWatcher.NONE).run(time);
      return IntStream.range(0, problem.grid().nodes())
          .mapToDouble(node -> solution.value(0, node))
          .toArray();
    }
  }
}
