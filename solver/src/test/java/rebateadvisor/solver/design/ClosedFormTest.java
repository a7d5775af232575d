package rebateadvisor.solver.design;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.FillRate;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.ModelSketch;
import rebateadvisor.solver.model.Numerics;
import rebateadvisor.solver.model.Side;
import rebateadvisor.solver.model.SpreadJumps;
import rebateadvisor.solver.model.SpreadStates;

class ClosedFormTest {
  private final ModelSketch sketch = new ModelSketch(1);

  @Test
  void withNoFillsOrOrdersShePaysThePenaltiesAndEarnsTheRebates() {
    sketch.options = List.of(ModelSketch.option("A", "0.5", 0));
    sketch.fills = new FillRate(0, 0);
    sketch.maxTakeLots = 0;
    sketch.numerics = Numerics.DEFAULT;
    Model drawn = sketch.build();
    Model frozen =
        new Model(
            drawn.book(),
            drawn.fillRates(),
            new SpreadJumps(SpreadStates.of(drawn.book()), List.of()));

    Design design = RebateDesigner.design(frozen, 1);

    for (int state = 0; state < 3; state++) {
      for (int node = 0; node < 9; node++) {
        double squared = Math.pow(0.5 * node - 2, 2);
        int openSides = node == 0 || node == 8 ? 1 : 2;
        double expected = 2 * (openSides * 0.01 * state - 0.05 * squared) - 0.1 * squared;
        assertThat(design.value(state, node)).isCloseTo(expected, within(1e-12));
      }
    }
    assertThat(design.summary().largestMfr()).isZero();
    assertThat(design.summary().warnings())
        .singleElement()
        .asString()
        .contains("never leaves 3 of its 3 states");
  }

  @ParameterizedTest
  @ValueSource(doubles = {1, 1e5, 1e12})
  void aRisklessOptionEarnsItsIncomeAlongTheSpreadChain(double narrowingRate) {
    sketch.options = List.of(ModelSketch.option("A", "0", 0));
    sketch.levels = 2;
    sketch.fills = new FillRate(0.1, 0.4);
    sketch.numerics = Numerics.DEFAULT;
    Model drawn = sketch.build();
    double wideningRate = 3;
    SpreadJumps jumps =
        new SpreadJumps(
            SpreadStates.of(drawn.book()),
            List.of(
                new SpreadJumps.Jump(0, 1, wideningRate),
                new SpreadJumps.Jump(1, 0, narrowingRate)));

    Design design = RebateDesigner.design(new Model(drawn.book(), drawn.fillRates(), jumps), 1);

    double atOneTick = 2 * 0.1 * ModelSketch.TICK / 2;
    double atTwoTicks = 2 * 0.01;
    double mixing = wideningRate + narrowingRate;
    double secondsWide = wideningRate / mixing * (2 + Math.expm1(-2 * mixing) / mixing);
    assertThat(design.value(0, 0))
        .isCloseTo((2 - secondsWide) * atOneTick + secondsWide * atTwoTicks, within(1e-8));
    // Improving a two-tick spread earns nothing from a fill, and the touch earns a tick.
    assertThat(design.row(new Cell(0, Side.BID, 2), 0).mfr())
        .isCloseTo(0.1 * ModelSketch.TICK, within(1e-15));
  }

  @Test
  void withEqualSidesLongMirrorsShort() {
    sketch.fills = new FillRate(0.1, 0.4);

    Design design = RebateDesigner.design(sketch.build(), 1);

    int last = design.grid().nodes() - 1;
    for (int node = 0; node <= last - 5; node++) {
      assertThat(design.value(4, node)).isCloseTo(design.value(4, last - node), within(1e-13));
      assertThat(design.row(new Cell(0, Side.BID, 3), node).lub())
          .isCloseTo(design.row(new Cell(0, Side.ASK, 3), last - node).lub(), within(1e-13));
    }
  }

  @Test
  void turningCallsIntoPutsMirrorsTheDesign() {
    Design design = RebateDesigner.design(sketch.build(), 1);
    sketch.options = List.of(ModelSketch.option("A", "-0.5", 3), ModelSketch.option("B", "0.3", 2));

    Design mirrored = RebateDesigner.design(sketch.build(), 1);

    int last = design.grid().nodes() - 1;
    for (Cell cell : design.model().book().cells()) {
      for (int node = 0; node <= last; node++) {
        assertThat(mirrored.row(cell, last - node)).isEqualTo(design.row(cell, node));
      }
    }
  }
}
