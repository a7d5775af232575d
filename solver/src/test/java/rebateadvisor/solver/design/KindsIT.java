package rebateadvisor.solver.design;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.DeltaRange;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.ModelSketch;
import rebateadvisor.solver.model.Numerics;
import rebateadvisor.solver.model.RateOverride;
import rebateadvisor.solver.model.RebateTerms;
import rebateadvisor.solver.model.Regime;
import rebateadvisor.solver.model.ScheduleKind;
import rebateadvisor.solver.model.Side;
import rebateadvisor.solver.model.SpreadStates;
import rebateadvisor.solver.model.Tiers;
import rebateadvisor.solver.scheme.Schedule;
import rebateadvisor.solver.scheme.Solution;

class KindsIT {
  private static final ScheduleKind.Lift LEAST = ScheduleKind.Lift.LEAST;
  private static final ScheduleKind.Lift UNIFORM = ScheduleKind.Lift.UNIFORM;
  private static final Cell CELL = new Cell(0, Side.BID, 2);

  private final ModelSketch sketch = new ModelSketch(3);

  static LongStream seeds() {
    return LongStream.rangeClosed(1, 30);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void everyKindHoldsEveryFeasibleRowOfARandomModel(long seed) {
    ModelSketch random = ModelSketch.random(seed);
    if (seed % 7 == 0) {
      random.numerics =
          new Numerics(null, random.numerics.deltaResolution(), null, random.numerics.method());
    }
    List<Kind> kinds = new ArrayList<>();
    kinds.add(new Kind().lift(LEAST));
    kinds.add(new Kind().lift(UNIFORM).band(0.5));
    kinds.add(new Kind().band(0.5));
    kinds.add(new Kind().free());
    kinds.add(new Kind().tiers(Tiers.at(List.of(BigDecimal.ZERO))));
    kinds.add(new Kind().tiers(Tiers.chosen(3)).lift(LEAST).free());
    kinds.add(
        new Kind()
            .lift(LEAST)
            .override(
                new RateOverride(
                    "O0",
                    Side.ASK,
                    new DeltaRange(BigDecimal.ZERO, null),
                    Collections.nCopies(random.levels, 0.03))));
    if (random.twoTick == RebateTerms.TwoTick.BOTH) {
      kinds.add(new Kind().constant().band(0.5));
      kinds.add(new Kind().constant().lift(LEAST));
    }
    for (Kind kind : kinds) {
      Design design = kind.design(random);
      assertThat(design.summary().offTargetNodes())
          .as("%s", kind.build())
          .isEqualTo(design.summary().infeasibleRows());
      for (Cell cell : design.model().book().cells()) {
        for (RebateRow row : rows(design, cell)) {
          assertThat(row.improveRebate() >= row.touchRebate()).isTrue();
          assertThat(kind.build().lift() == ScheduleKind.Lift.NONE || row.touchRebate() >= 0)
              .isTrue();
        }
      }
    }
  }

  @Test
  void theConstantRebateIsTheLargestNeedAndALowerOneFails() {
    Design design = new Kind().constant().design(sketch);
    double need =
        rows(new Kind().design(sketch), CELL).stream()
            .mapToDouble(RebateRow::mfr)
            .max()
            .orElseThrow();

    assertThat(rows(design, CELL))
        .allSatisfy(
            row -> {
              assertThat(row.improveRebate()).isEqualTo(0.01);
              assertThat(row.improveRebate() - row.touchRebate()).isBetween(need, need * 1.002);
            });
    assertThat(offTargetWith(design, node -> true, Regime.TOUCH, need * 0.002)).isPositive();
  }

  @Test
  void everyLiftedRowFailsIfPaidALittleLess() {
    Design design = new Kind().lift(LEAST).design(sketch);
    int[] lifted = nodes(design, CELL, row -> row.improveRebate() > 0.01);

    assertThat(lifted).isNotEmpty();
    for (int node : lifted) {
      assertThat(design.row(CELL, node).touchRebate()).isZero();
      assertThat(offTargetWith(design, other -> other == node, Regime.IMPROVE, -1e-5)).isPositive();
    }
  }

  @Test
  void aUniformLiftIsOneRateThatLeavesTheWorstTouchRebateAtZero() {
    List<RebateRow> rows = rows(new Kind().lift(UNIFORM).design(sketch), CELL);
    DoubleSummaryStatistics rates =
        rows.stream().mapToDouble(RebateRow::improveRebate).summaryStatistics();

    assertThat(rates.getMin()).isGreaterThan(0.01).isCloseTo(rates.getMax(), within(1e-15));
    assertThat(rows.stream().mapToDouble(RebateRow::touchRebate).min().orElseThrow())
        .isCloseTo(0, within(1e-15));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void aMakerWhoMayPullHerQuoteDoesSoIfPaidALittleLess(int spreadTicks) {
    Cell cell = new Cell(0, Side.BID, spreadTicks);
    Design design = new Kind().free().design(sketch);
    int[] raised = nodes(design, cell, row -> row.improveRebate() > 0.01 * (spreadTicks - 1));

    assertThat(design.summary().offTargetNodes()).isZero();
    assertThat(design.summary().negativeQuotingGainShare()).isZero();
    assertThat(raised).isNotEmpty();
    for (int node : raised) {
      // Both regimes lose the same, so only pulling the quote can put her off target.
      Schedule cheaper =
          (at, other, regime) ->
              design.schedule().rebatePerSecond(at, other, regime)
                  - (at.equals(cell) && other == node ? 1e-5 : 0);
      assertThat(RebateDesigner.verify(design.bounds(), cheaper, 1).anyRow(cell, node).verified())
          .isFalse();
    }
    Design obliged = new Kind().design(sketch);
    Design pulled = RebateDesigner.verify(design.bounds(), obliged.schedule(), 1);
    assertThat(pulled.policy().regime(0, new Cell(0, Side.BID, 1), raised[raised.length - 1]))
        .isEqualTo(Regime.STAND_ASIDE);
  }

  @Test
  void outsideTheBandSheGivesHerBestResponseAndIsNotOffTarget() {
    Design design = new Kind().band(0.5).design(sketch);
    int[] outside = nodes(design, CELL, RebateRow::free);
    int state = SpreadStates.of(design.model().book()).stateOf(new int[] {2, 2});
    Solution best =
        design.bounds().problem().respond(design.schedule(), design.bounds().time(), 1).solution();

    assertThat(design.summary().offTargetNodes()).isZero();
    assertThat(design.summary().rows()).isEqualTo(2 * 2 * 2 * 11);
    assertThat(design.policy().regime(state, CELL, outside[0])).isEqualTo(Regime.IMPROVE);
    assertThat(design.policy().regime(state, CELL, outside[outside.length - 1]))
        .isEqualTo(Regime.TOUCH);
    for (int node : outside) {
      assertThat(design.row(CELL, node).touchRebate()).isEqualTo(0.01);
      assertThat(design.value(state, node)).isCloseTo(best.value(state, node), within(1e-12));
    }
  }

  @Test
  void chosenEdgesCostLessThanOthersAndEachTierIsAsLowAsItCanBe() {
    Design design = new Kind().tiers(Tiers.chosen(2)).design(sketch);
    Shortening made = design.shortening().orElseThrow();
    double chosen = ScheduleCost.of(design).gapPerHour();
    double best =
        IntStream.rangeClosed(-19, 20)
            .mapToObj(tenths -> new Kind().tiers(Tiers.at(List.of(BigDecimal.valueOf(tenths, 1)))))
            .mapToDouble(kind -> ScheduleCost.of(kind.design(sketch)).gapPerHour())
            .min()
            .orElseThrow();

    assertThat(chosen)
        .isGreaterThan(made.costByDelta().gapPerHour())
        .isCloseTo(best, within(best * 1e-3));
    assertThat(rows(design, CELL).stream().map(RebateRow::touchRebate).distinct()).hasSize(2);
    IntPredicate upper = node -> made.tiers().tierOf(design.grid().delta(node)) == 1;
    assertThat(offTargetWith(design, upper, Regime.TOUCH, 2e-4)).isPositive();
    assertThat(offTargetWith(design, upper.negate(), Regime.TOUCH, 2e-4)).isPositive();
  }

  @Test
  void theLastOverrideThatCoversARowSetsItsRate() {
    Design design =
        new Kind()
            .override(new RateOverride("A", null, DeltaRange.ALL, List.of(0.0, 0.05, 0.05)))
            .override(
                new RateOverride(
                    null,
                    Side.BID,
                    new DeltaRange(BigDecimal.ONE, null),
                    List.of(0.07, 0.08, 0.09)))
            .design(sketch);
    int atOne = design.grid().place(new double[] {2, 0}).node();

    assertThat(design.summary().offTargetNodes()).isZero();
    assertThat(design.row(CELL, atOne).improveRebate()).isEqualTo(0.08);
    assertThat(design.row(CELL, atOne - 1).improveRebate()).isEqualTo(0.05);
    assertThat(design.row(new Cell(1, Side.ASK, 2), atOne).improveRebate()).isEqualTo(0.01);
    assertThat(design.anyRow(new Cell(1, Side.BID, 1), atOne).touchRebate()).isEqualTo(0.07);
  }

  @Test
  void noKindLosesAgainstItselfAndAStaleOneDoes() {
    for (Kind kind :
        List.of(
            new Kind().band(0.5),
            new Kind().free(),
            new Kind().tiers(Tiers.chosen(3)).lift(LEAST))) {
      Design design = kind.design(sketch);
      assertThat(ScheduleLoss.of(design.model().book(), design.schedule(), design).totalPerHour())
          .isZero();
    }
    Design free = new Kind().free().design(sketch);
    Book book = free.model().book();
    ScheduleLoss stingy =
        ScheduleLoss.of(
            book,
            (cell, node, regime) -> free.schedule().rebatePerSecond(cell, node, regime) - 0.01,
            free);
    ScheduleLoss lavish =
        ScheduleLoss.of(
            book,
            (cell, node, regime) -> free.schedule().rebatePerSecond(cell, node, regime) + 0.01,
            free);

    assertThat(stingy.deviationGainPerHour()).isGreaterThan(1);
    assertThat(lavish.deviationGainPerHour()).isZero();
    // Four sides, less the time that one is closed.
    assertThat(lavish.overpaidPerHour()).isBetween(0.95 * 4 * 36, 4 * 36.001);
  }

  @Test
  void refusesABandThatHoldsNoNode() {
    Kind kind = new Kind().band(0);
    Model model = sketch.build();
    ScheduleKind far =
        new ScheduleKind(
            false, null, LEAST, new DeltaRange(BigDecimal.TEN, null), false, List.of());

    assertThat(kind.design(sketch).summary().rows()).isEqualTo(8);
    assertThatThrownBy(
            () ->
                RebateDesigner.design(
                    model.withBook(model.book().withRebate(model.book().rebate().withKind(far))),
                    1))
        .hasMessageContaining("rebate.band must hold a delta");
  }

  private static long offTargetWith(
      Design design, IntPredicate where, Regime changed, double change) {
    Schedule schedule =
        (cell, node, regime) ->
            design.schedule().rebatePerSecond(cell, node, regime)
                + (cell.equals(CELL) && regime == changed && where.test(node) ? change : 0);
    return RebateDesigner.verify(design.bounds(), schedule, 1).summary().offTargetNodes();
  }

  private static int[] nodes(Design design, Cell cell, Predicate<RebateRow> test) {
    return Arrays.stream(design.bounds().problem().openNodes(cell))
        .filter(node -> test.test(design.anyRow(cell, node)))
        .toArray();
  }

  private static List<RebateRow> rows(Design design, Cell cell) {
    return Arrays.stream(design.bounds().problem().openNodes(cell))
        .mapToObj(node -> design.anyRow(cell, node))
        .toList();
  }
}
