package rebateadvisor.solver.exchange;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.math.BigDecimal;
import java.util.List;
import org.assertj.core.data.Percentage;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import rebateadvisor.solver.design.RebateDesigner;
import rebateadvisor.solver.internal.occupancy.Market;
import rebateadvisor.solver.internal.occupancy.Moves;
import rebateadvisor.solver.internal.occupancy.Occupancy;
import rebateadvisor.solver.internal.occupancy.SpreadSteps;
import rebateadvisor.solver.model.FillRate;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.ModelSketch;
import rebateadvisor.solver.model.Numerics;
import rebateadvisor.solver.model.Regime;
import rebateadvisor.solver.model.RiskLimit;
import rebateadvisor.solver.model.SpreadJumps;
import rebateadvisor.solver.model.SpreadStates;
import rebateadvisor.solver.model.StationaryShares;
import rebateadvisor.solver.scheme.MakerProblem;
import rebateadvisor.solver.scheme.Schedule;
import rebateadvisor.solver.scheme.TimeGrid;

class PerformanceTest {
  /** One option of delta 1 and no market orders: a birth and death chain on -1, 0 and 1. */
  static ModelSketch threeNodes() {
    ModelSketch sketch = new ModelSketch(1);
    sketch.options = List.of(ModelSketch.option("A", "1", 0));
    sketch.delta = new RiskLimit(BigDecimal.ONE, 0.05, 0.1);
    sketch.maxTakeLots = 0;
    sketch.fills = new FillRate(0.5, 0.5);
    sketch.numerics = Numerics.DEFAULT;
    return sketch;
  }

  @ParameterizedTest
  @ValueSource(doubles = {1, 1e7})
  void matchesTheBirthAndDeathChain(double stiffness) {
    ModelSketch sketch = threeNodes();
    sketch.stiffness = stiffness;
    Model model = sketch.build();
    StationaryShares shares = StationaryShares.of(model);
    double wide = 1 - shares.share(0, 1);
    double ticksOverOne = shares.share(0, 2) + 2 * shares.share(0, 3);
    // Each node has a third of the time, and the outer ones have one side open.
    double openSides = 4.0 / 3;

    Performance performance = Performance.of(RebateDesigner.design(model, 1));

    Percentage flatStart = withinPercentage(0.02);
    assertThat(performance.fillsPerSecond()).isCloseTo(0.5 * openSides, flatStart);
    assertThat(performance.feesPerSecond()).isCloseTo(0.0045 * 0.5 * openSides, flatStart);
    assertThat(performance.rebatesPerSecond())
        .isCloseTo(0.01 * ticksOverOne * openSides, flatStart);
    assertThat(performance.improvingShare()).isCloseTo(wide * openSides / 2, flatStart);
    assertThat(performance.quotedSpreadTicks())
        .isCloseTo(1 + ticksOverOne - wide * openSides, flatStart);
  }

  /** Over a long horizon the two equations, one forward and one backward, must meet. */
  @ParameterizedTest
  @ValueSource(longs = {2, 3, 4, 5})
  void agreesWithTheBackwardEquationOverALongHorizon(long seed) {
    ModelSketch sketch = ModelSketch.random(seed);
    sketch.horizonSeconds = 400;
    sketch.numerics = sketch.numerics.withTimeSteps(null);
    MakerProblem problem = MakerProblem.of(sketch.build());
    TimeGrid time = new TimeGrid(TimeGrid.Scheme.IMEX, 3000);
    Schedule schedule = (cell, node, regime) -> regime == Regime.IMPROVE ? 0.03 : 0.01;
    Market market = new Market(problem.model(), problem.grid());

    Performance forward =
        Performance.of(
            new Occupancy(Moves.of(market, schedule, problem.respond(schedule, time, 1))));
    Performance backward = Appraisal.of(problem, schedule, time, 0, 1).mean();

    assertThat(forward.rebatesPerSecond())
        .isCloseTo(backward.rebatesPerSecond(), withinPercentage(1));
    assertThat(forward.fillsPerSecond()).isCloseTo(backward.fillsPerSecond(), withinPercentage(1));
    assertThat(forward.improvingShare()).isCloseTo(backward.improvingShare(), within(0.01));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.3, 1e9})
  void stepsOfTwoSpreadsHaveTheirClosedForms(double up) {
    ModelSketch sketch = threeNodes();
    sketch.levels = 2;
    Model drawn = sketch.build();
    SpreadJumps jumps =
        new SpreadJumps(
            SpreadStates.of(drawn.book()),
            List.of(new SpreadJumps.Jump(0, 1, up), new SpreadJumps.Jump(1, 0, 2)));
    Model model = new Model(drawn.book(), drawn.fillRates(), jumps);
    double mixing = 0.5 * (up + 2);

    assertThat(SpreadSteps.exact(model, 0.5)[1][0])
        .isCloseTo(2 / (up + 2) * -Math.expm1(-mixing), withinPercentage(0.01));
    assertThat(MakerProblem.implicitSpreadStep(model, 0.5)[1][0])
        .isCloseTo(2 / (up + 2) * mixing / (1 + mixing), withinPercentage(1e-8));
  }
}
