package rebateadvisor.solver.scheme;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.FillRate;
import rebateadvisor.solver.model.InvalidInputException;
import rebateadvisor.solver.model.Maker;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.ModelSketch;
import rebateadvisor.solver.model.Regime;
import rebateadvisor.solver.model.RiskLimit;
import rebateadvisor.solver.model.SpreadJumps;
import rebateadvisor.solver.model.SpreadStates;

class MakerProblemTest {
  private static final Targets IMPROVE =
      (cell, node) -> cell.spreadTicks() > 1 ? Regime.IMPROVE : Regime.TOUCH;
  private static final TimeGrid TIME = new TimeGrid(TimeGrid.Scheme.ALGORITHM_1, 100);
  private final ModelSketch sketch = new ModelSketch(1);

  @ParameterizedTest
  @EnumSource(TimeGrid.Scheme.class)
  void resultsAreTheSameToTheBitForAnyLanesAndThreads(TimeGrid.Scheme scheme) {
    assertThat(Lanes.fastest()).isNotInstanceOf(ScalarLanes.class);
    // Enough nodes that a second thread is really used.
    sketch.options =
        List.of(ModelSketch.option("A", "0.5", 3), ModelSketch.option("B", "-0.31", 2));
    sketch.delta = new RiskLimit(new BigDecimal("3"), 0.05, 0.1);
    TimeGrid time = new TimeGrid(scheme, 50);
    for (double takeRate : new double[] {2, Maker.INSTANT}) {
      sketch.takeRate = takeRate;
      Model model = sketch.build();

      double[] scalar = results(new MakerProblem(model, new ScalarLanes()), time, 1);

      assertThat(results(MakerProblem.of(model), time, 1)).isEqualTo(scalar);
      assertThat(results(MakerProblem.of(model), time, 2)).isEqualTo(scalar);
    }
  }

  @Test
  void aHedgeIsTheCheapestOrderThatStrictlyGains() {
    sketch.options = List.of(ModelSketch.option("A", "0.5", 0), ModelSketch.option("B", "0", 0));
    sketch.delta = new RiskLimit(new BigDecimal("2"), 5, 5);

    int[][] lots =
        MakerProblem.of(sketch.build()).respond(Schedule.UNPAID, TIME, 1).solution().hedgeLots(0);

    assertThat(Arrays.stream(lots).map(order -> order[0]))
        .containsExactly(2, 2, 2, 1, 0, -1, -2, -2, -2);
    assertThat(Arrays.stream(lots).map(order -> order[1])).containsOnly(0);
  }

  @Test
  void anInstantHedgeIsTheOrderThatRaisedTheValue() {
    sketch.options = List.of(ModelSketch.option("A", "0.5", 0));
    sketch.delta = new RiskLimit(new BigDecimal("2"), 50, 5);
    sketch.takeRate = Maker.INSTANT;

    int[][] lots =
        MakerProblem.of(sketch.build()).respond(Schedule.UNPAID, TIME, 1).solution().hedgeLots(0);

    assertThat(lots[0][0]).isEqualTo(2);
    assertThat(Arrays.stream(lots, 2, 7).map(order -> order[0])).containsExactly(2, 1, 0, -1, -2);
  }

  @Test
  void aModelTooLargeForMemoryIsRefusedWithItsSize() {
    sketch.options =
        IntStream.range(0, 8).mapToObj(i -> ModelSketch.option("O" + i, "0.1" + i, 0)).toList();
    sketch.levels = 6;
    Book book = sketch.book();
    Model model =
        new Model(
            book,
            Collections.nCopies(book.cellCount(), new FillRate(0, 0)),
            new SpreadJumps(SpreadStates.of(book), List.of()));

    assertThatThrownBy(() -> MakerProblem.of(model))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContainingAll(
            "1,679,616 spread states by 401 risk nodes", "MB", "numerics.method: averaged");
  }

  @Test
  void valuesThatOverflowAreRefused() {
    sketch.delta = new RiskLimit(new BigDecimal("2"), 1e308, 1e308);

    assertThatThrownBy(() -> MakerProblem.of(sketch.build()).respond(Schedule.UNPAID, TIME, 1))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("overflows");
  }

  @Test
  void anInterruptEndsTheSweep() {
    MakerProblem problem = MakerProblem.of(sketch.build());
    Thread.currentThread().interrupt();
    try {
      assertThatThrownBy(() -> problem.respond(Schedule.UNPAID, TIME, 2))
          .isInstanceOf(CancellationException.class);
    } finally {
      assertThat(Thread.interrupted()).isTrue();
    }
  }

  private static double[] results(MakerProblem problem, TimeGrid time, int threads) {
    DoubleStream.Builder results = DoubleStream.builder();
    for (Solution solution :
        List.of(
            problem.follow(IMPROVE, Schedule.UNPAID, time, threads),
            problem.respond(Schedule.UNPAID, time, threads).solution())) {
      for (int state = 0; state < problem.states(); state++) {
        for (int node = 0; node < problem.grid().nodes(); node++) {
          results.add(solution.value(state, node));
        }
      }
      for (Cell cell : problem.model().book().cells()) {
        for (int node : problem.openNodes(cell)) {
          results
              .add(solution.fillValues().least(cell, node))
              .add(solution.fillValues().most(cell, node));
        }
      }
    }
    return results.build().toArray();
  }
}
