package rebateadvisor.solver.scheme;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.math.BigDecimal;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.InvalidInputException;
import rebateadvisor.solver.model.ModelSketch;
import rebateadvisor.solver.model.RiskLimit;
import rebateadvisor.solver.model.Side;

class RiskGridTest {
  private final ModelSketch sketch = new ModelSketch(1);

  @Test
  void theStepIsTheCommonDivisorOfTheRoundedDeltas() {
    sketch.options =
        List.of(
            ModelSketch.option("A", "0.503", 0),
            ModelSketch.option("B", "-0.449", 0),
            ModelSketch.option("C", "0.004", 0));
    sketch.delta = new RiskLimit(new BigDecimal("15.04"), 1, 1);

    RiskGrid grid = RiskGrid.of(sketch.book());

    assertThat(grid.nodes()).isEqualTo(601);
    assertThat(grid.delta(1)).isEqualTo("-14.95");
    assertThat(grid.optionDelta(1)).isEqualTo("-0.45");
    assertThat(grid.after(0, 1, Side.BID)).isEqualTo(-1);
    assertThat(grid.after(0, 1, Side.ASK)).isEqualTo(9);
    assertThat(grid.after(0, 2, Side.ASK)).isZero();
  }

  @Test
  void aPositionGoesToTheNearestNodeOrTheLimit() {
    RiskGrid grid = RiskGrid.of(sketch.book());

    assertThat(grid.place(new double[] {1.5, 0.1}))
        .isEqualTo(new RiskGrid.Placement(27, new BigDecimal("0.7"), null, false));
    assertThat(grid.place(new double[] {4, 0}).overLimit()).isFalse();
    assertThat(grid.place(new double[] {0, 1e12}))
        .isEqualTo(new RiskGrid.Placement(0, new BigDecimal("-300000000000"), null, true));
  }

  @ParameterizedTest
  @ValueSource(longs = {0, 3, 6, 9, 12, 15, 18, 21, 24, 27, 30, 33, 36, 39, 42, 45})
  void theNodesWithVegaAreThoseThatWholePositionsReach(long seed) {
    Book book = ModelSketch.random(seed).book();
    RiskGrid grid = RiskGrid.of(book);
    int options = book.options().size();
    int choices = 61;
    Set<Integer> reached = new HashSet<>();
    for (int position = 0; position < Math.pow(choices, options); position++) {
      double[] lots = new double[options];
      BigDecimal delta = BigDecimal.ZERO;
      BigDecimal vega = BigDecimal.ZERO;
      for (int option = 0, rest = position; option < options; option++, rest /= choices) {
        int held = rest % choices - choices / 2;
        lots[option] = held;
        delta = delta.add(book.options().get(option).delta().multiply(BigDecimal.valueOf(held)));
        vega = vega.add(book.options().get(option).vega().multiply(BigDecimal.valueOf(held)));
      }
      if (delta.abs().compareTo(book.maker().delta().limit()) <= 0
          && vega.abs().compareTo(book.maker().vega().limit()) <= 0) {
        int node = grid.place(lots).node();
        assertThat(grid.delta(node)).isEqualByComparingTo(delta);
        assertThat(grid.vega(node)).isEqualByComparingTo(vega);
        reached.add(node);
      }
    }
    assertThat(reached).hasSize(grid.nodes());
  }

  @Test
  void aPositionOverTheVegaLimitGoesToANodeAtThatLimit() {
    sketch.vega = new RiskLimit(new BigDecimal("19"), 1, 1);
    RiskGrid grid = RiskGrid.of(sketch.book());

    RiskGrid.Placement placement = grid.place(new double[] {6.2, 10});

    assertThat(placement.overLimit()).isTrue();
    assertThat(placement.vega()).isEqualTo("38");
    assertThat(grid.delta(placement.node())).isZero();
    assertThat(grid.vega(placement.node())).isEqualTo("19");
  }

  @Test
  void vegasAreRoundedOnlyAsFarAsKeepsTheGridSmall() {
    sketch.options =
        List.of(
            ModelSketch.option("A", "0.51", 311),
            ModelSketch.option("B", "-0.3", 257),
            ModelSketch.option("C", "0.17", 193));
    sketch.vega = new RiskLimit(new BigDecimal("2000"), 1, 1);

    RiskGrid grid = RiskGrid.of(sketch.book());

    assertThat(grid.vegaResolution()).isBetween(BigDecimal.valueOf(2), BigDecimal.valueOf(31));
    assertThat(grid.optionVega(0).doubleValue())
        .isCloseTo(311, within(grid.vegaResolution().doubleValue() / 2));
  }

  @Test
  void anAbsurdGridIsRefusedWithItsSize() {
    sketch.delta = new RiskLimit(new BigDecimal("1e9"), 1, 1);

    assertThatThrownBy(() -> RiskGrid.of(sketch.book()))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContainingAll("20,000,000,001 nodes", "delta_resolution");
  }
}
