package rebateadvisor.solver.design;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.FillRate;
import rebateadvisor.solver.model.ModelSketch;
import rebateadvisor.solver.model.Option;
import rebateadvisor.solver.model.RebateTerms;
import rebateadvisor.solver.model.Regime;
import rebateadvisor.solver.model.Side;
import rebateadvisor.solver.scheme.Schedule;

class VerificationTest {
  private static final Cell CELL = new Cell(0, Side.BID, 2);
  private final ModelSketch sketch = new ModelSketch(1);

  @Test
  void failsWhereTheTouchRebateIsAboveTheLub() {
    RebateBounds bounds = RebateDesigner.bounds(sketch.build(), 1);
    Design design = RebateDesigner.finish(bounds, 1);
    int raised = 30;
    Schedule tooGenerous =
        (cell, node, regime) ->
            cell.equals(CELL) && node == raised && regime == Regime.TOUCH
                ? bounds.lub(cell, node) + 1e-7
                : design.schedule().rebatePerSecond(cell, node, regime);

    Design broken = RebateDesigner.verify(bounds, tooGenerous, 1);

    assertThat(design.summary().offTargetNodes()).isZero();
    assertThat(broken.row(CELL, raised).verified()).isFalse();
    assertThat(broken.summary().offTargetNodes()).isEqualTo(1);
    assertThat(broken.summary().failsVerification()).isTrue();
  }

  @Test
  void payingExactlyTheLubLosesEveryTie() {
    sketch.fills = new FillRate(0, 0);
    sketch.margin = 0;

    DesignSummary summary = RebateDesigner.design(sketch.build(), 1).summary();

    assertThat(summary.offTargetNodes()).isEqualTo(summary.rows()).isPositive();
  }

  @Test
  void anInfeasibleTouchTargetWarnsAndGivesHerTrueResponse() {
    sketch.options =
        List.of(new Option("A", new BigDecimal("0.5"), null, null, Regime.TOUCH, Regime.IMPROVE));
    sketch.fills = new FillRate(0.1, 0.4);

    Design design = RebateDesigner.design(sketch.build(), 1);

    RebateRow wellShort = design.row(CELL, 0);
    assertThat(wellShort.feasible()).isFalse();
    assertThat(wellShort.verified()).isFalse();
    assertThat(wellShort.touchRebate()).isEqualTo(wellShort.improveRebate());
    assertThat(design.policy().regime(1, CELL, 0)).isEqualTo(Regime.IMPROVE);
    assertThat(design.summary().failsVerification()).isFalse();
    assertThat(design.summary().warnings()).singleElement().asString().contains("infeasible");
  }

  @Test
  void oneSideImprovesOnlyTheSideThatUnwinds() {
    sketch.twoTick = RebateTerms.TwoTick.ONE_SIDE;
    RebateBounds bounds = RebateDesigner.bounds(sketch.build(), 1);
    int flat = 20;
    Function<Integer, List<Cell>> improved =
        node ->
            bounds.cells().stream()
                .filter(
                    cell -> cell.spreadTicks() == 2 && bounds.target(cell, node) == Regime.IMPROVE)
                .toList();

    assertThat(improved.apply(flat - 1))
        .containsExactly(new Cell(0, Side.BID, 2), new Cell(1, Side.ASK, 2));
    assertThat(improved.apply(flat))
        .containsExactly(new Cell(0, Side.ASK, 2), new Cell(1, Side.ASK, 2));
    assertThat(improved.apply(flat + 1))
        .containsExactly(new Cell(0, Side.ASK, 2), new Cell(1, Side.BID, 2));
    assertThat(bounds.target(new Cell(0, Side.BID, 3), flat + 1)).isEqualTo(Regime.IMPROVE);
  }
}
