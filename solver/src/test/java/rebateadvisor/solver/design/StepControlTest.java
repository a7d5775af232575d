package rebateadvisor.solver.design;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.math.BigDecimal;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.InvalidInputException;
import rebateadvisor.solver.model.ModelSketch;
import rebateadvisor.solver.model.Numerics;
import rebateadvisor.solver.model.RiskLimit;
import rebateadvisor.solver.scheme.MakerProblem;
import rebateadvisor.solver.scheme.TimeGrid;

class StepControlTest {
  static LongStream seeds() {
    return LongStream.range(0, Boolean.getBoolean("all.seeds") ? 24 : 6);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void chosenStepsAgreeWithAConvergedAlgorithm1(long seed) {
    ModelSketch sketch = ModelSketch.random(seed);
    sketch.numerics = sketch.numerics.withTimeSteps(20_000);
    RebateBounds converged = RebateDesigner.bounds(sketch.build(), 1);
    sketch.numerics = sketch.numerics.withTimeSteps(null);

    assertWithinTolerance(RebateDesigner.bounds(sketch.build(), 1), converged);
  }

  @Test
  void aStiffGeneratorNeedsNoMoreSteps() {
    ModelSketch sketch = new ModelSketch(3);
    sketch.options = List.of(ModelSketch.option("A", "0.5", 0));
    sketch.numerics = Numerics.DEFAULT;
    int mildSteps = RebateDesigner.bounds(sketch.build(), 1).time().steps();
    sketch.stiffness = 100_000;
    RebateBounds chosen = RebateDesigner.bounds(sketch.build(), 1);
    int explicitSteps = (int) chosen.problem().leastSteps(TimeGrid.Scheme.ALGORITHM_1);
    sketch.numerics = sketch.numerics.withTimeSteps(explicitSteps);

    assertThat(explicitSteps).isGreaterThan(100_000);
    assertThat(chosen.time().steps()).isLessThanOrEqualTo(mildSteps);
    assertWithinTolerance(chosen, RebateDesigner.bounds(sketch.build(), 1));
  }

  @Test
  void theErrorEstimateWidensTheMargin() {
    ModelSketch sketch = new ModelSketch(3);
    sketch.delta = new RiskLimit(new BigDecimal("2"), 1, 0);
    sketch.margin = 0;
    sketch.numerics = Numerics.DEFAULT;
    RebateBounds bounds = RebateDesigner.bounds(sketch.build(), 1);
    Design design = RebateDesigner.finish(bounds, 1);
    RebateBounds finer = bounds.refined(1).refined(1).refined(1);

    assertThat(design.summary().errorEstimate()).isPositive();
    for (Cell cell : bounds.cells()) {
      for (int node : bounds.problem().openNodes(cell)) {
        assertThat(design.row(cell, node).touchRebate())
            .isLessThanOrEqualTo(finer.lub(cell, node) + 1e-12);
      }
    }
  }

  @Test
  void tooFewGivenStepsAreRefusedWithTheCountNeeded() {
    ModelSketch sketch = new ModelSketch(3);
    sketch.stiffness = 100;
    int needed = (int) MakerProblem.of(sketch.build()).leastSteps(TimeGrid.Scheme.ALGORITHM_1);

    sketch.numerics = sketch.numerics.withTimeSteps(needed - 1);
    assertThatThrownBy(() -> RebateDesigner.bounds(sketch.build(), 1))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("time_steps must be at least " + needed);
    sketch.numerics = sketch.numerics.withTimeSteps(needed);
    assertThat(RebateDesigner.design(sketch.build(), 1).summary().offTargetNodes()).isZero();
  }

  @Test
  void anAbsurdTakeRateIsRefused() {
    ModelSketch sketch = new ModelSketch(3);
    sketch.takeRate = 1e9;
    sketch.numerics = Numerics.DEFAULT;

    assertThatThrownBy(() -> RebateDesigner.bounds(sketch.build(), 1))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("make it instant");
  }

  private static void assertWithinTolerance(RebateBounds chosen, RebateBounds converged) {
    for (Cell cell : chosen.cells()) {
      for (int node : chosen.problem().openNodes(cell)) {
        double mfr = converged.mfr(cell, node);
        assertThat(chosen.mfr(cell, node))
            .isCloseTo(mfr, within(1e-3 * Math.abs(mfr) + 0.01 * 0.01));
      }
    }
  }
}
