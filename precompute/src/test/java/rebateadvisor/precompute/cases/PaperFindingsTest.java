package rebateadvisor.precompute.cases;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Objects;
import java.util.function.DoublePredicate;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import rebateadvisor.solver.design.Design;
import rebateadvisor.solver.design.RebateRow;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.Side;

/** What the paper's section 5.3 says of the 4225 call's LUB. */
class PaperFindingsTest {
  private static final Design SPXW = ExpectedResultsTest.design("spxw");
  private static final double WELL_AWAY_LOTS = 2;

  @ParameterizedTest
  @ValueSource(ints = {2, 3})
  void atNarrowSpreadsTheTouchIsChargedOnTheSideThatAddsToHerPosition(int ticks) {
    assertThat(rows(Side.BID, ticks, delta -> delta <= -WELL_AWAY_LOTS))
        .hasSize(261)
        .allMatch(row -> row.lub() > 0);
    assertThat(rows(Side.BID, ticks, delta -> delta >= WELL_AWAY_LOTS))
        .hasSize(251)
        .allMatch(row -> row.lub() < 0);
    assertThat(rows(Side.ASK, ticks, delta -> delta <= -WELL_AWAY_LOTS))
        .hasSize(251)
        .allMatch(row -> row.lub() < 0);
    assertThat(rows(Side.ASK, ticks, delta -> delta >= WELL_AWAY_LOTS))
        .hasSize(261)
        .allMatch(row -> row.lub() > 0);
  }

  @ParameterizedTest
  @ValueSource(ints = {4, 5, 6})
  void atWideSpreadsTheBoundIsTheImproveRebate(int ticks) {
    for (Side side : Side.values()) {
      assertThat(rows(side, ticks, delta -> true))
          .hasSize(591)
          .allMatch(row -> row.lub() == row.improveRebate());
    }
  }

  private static List<RebateRow> rows(Side side, int ticks, DoublePredicate deltas) {
    return IntStream.range(0, SPXW.grid().nodes())
        .filter(node -> deltas.test(SPXW.grid().delta(node).doubleValue()))
        .mapToObj(node -> SPXW.row(new Cell(0, side, ticks), node))
        .filter(Objects::nonNull)
        .toList();
  }
}
