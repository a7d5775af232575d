package rebateadvisor.solver.design;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.math.BigDecimal;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import rebateadvisor.solver.model.AdverseSelection;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.DayVariation;
import rebateadvisor.solver.model.DeltaRange;
import rebateadvisor.solver.model.ExistingSchedule;
import rebateadvisor.solver.model.Fees;
import rebateadvisor.solver.model.FillBasis;
import rebateadvisor.solver.model.FillRate;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.ModelSketch;
import rebateadvisor.solver.model.Option;
import rebateadvisor.solver.model.RateBasis;
import rebateadvisor.solver.model.Rebate;
import rebateadvisor.solver.model.RebateTerms;
import rebateadvisor.solver.model.Regime;
import rebateadvisor.solver.model.ScheduleKind;
import rebateadvisor.solver.model.Side;
import rebateadvisor.solver.scheme.Schedule;

/** Rebates that are paid with the fill. */
class PerContractTest {
  private static final Cell BID = new Cell(0, Side.BID, 3);

  private static Model perContract(Model model) {
    Book book = model.book();
    return model.withBook(
        book.withNumerics(book.numerics().withTimeSteps(null))
            .withRebate(
                RebateTerms.payable(book.rebate().targetRates())
                    .withPer(ExistingSchedule.Per.CONTRACT)));
  }

  /**
   * Every fill loses 0.08, and an option of delta 0 carries no risk, so its rates can be worked out
   * by hand.
   */
  private static Model toxic(String... deltas) {
    ModelSketch sketch = new ModelSketch(4);
    sketch.options =
        IntStream.range(0, deltas.length)
            .mapToObj(i -> ModelSketch.option("O" + i, deltas[i], 0))
            .toList();
    sketch.fills = new FillRate(0.05, 0.12);
    Model model = sketch.build();
    return perContract(
        model.withAdverseSelection(
            new AdverseSelection(
                Collections.nCopies(2 * model.book().cellCount(), 0.08),
                List.of(),
                Collections.nCopies(deltas.length, 0.15))));
  }

  private static Model counted(Model model, double fills) {
    return model.withFillRates(
        model.fillRates(),
        model.fillRates().stream()
            .map(
                rate ->
                    new FillBasis(
                        new RateBasis(RateBasis.Source.PROXY, fills, rate.touchPerSecond()),
                        new RateBasis(RateBasis.Source.PROXY, fills, rate.improvePerSecond())))
            .toList());
  }

  private static double rate(Model model, Cell cell) {
    return RebateDesigner.design(model, 1).schedule().rebatePerContract(cell, Regime.IMPROVE);
  }

  @Test
  void withNoRiskTheRateIsWhatAFillLoses() {
    Design design = RebateDesigner.design(toxic("0"), 1);

    // At three ticks of 0.05 she earns 0.075 less a tick, and loses 0.08: 0.055, plus 0.2% and
    // rounding up.
    RebateRow row = design.row(BID, design.grid().flatNode());
    assertThat(row.rebate(Regime.IMPROVE)).isEqualTo(new Rebate(0, 0.05512));
    assertThat(row.rebate(Regime.TOUCH)).isEqualTo(Rebate.NONE);
    // The touch loses 0.005 on five twelfths as many fills.
    assertThat(row.mfr()).isCloseTo(0.055 - 0.005 * 5 / 12, within(1e-12));
    assertThat(row.lub()).isEqualTo(0.05512 - row.mfr());
    assertThat(design.schedule().rebatePerContract(new Cell(0, Side.ASK, 2), Regime.IMPROVE))
        .isEqualTo(0.08017);
    assertThat(design.schedule().rebatePerContract(new Cell(0, Side.BID, 2), Regime.IMPROVE))
        .as("would lock her market")
        .isZero();
    assertThat(design.whyNotPayable()).isEmpty();
  }

  static LongStream seeds() {
    return LongStream.range(0, 15);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void eachRateHoldsAFlatMakerAndTwoPercentLessDoesNot(long seed) {
    ModelSketch sketch = ModelSketch.random(seed);
    sketch.mostLossTicks = 3;
    Model model = perContract(sketch.build());
    Design design = RebateDesigner.design(model, 1);
    assertThat(design.summary().offTargetNodes()).isZero();

    for (Cell cell : design.bounds().cells()) {
      double rate = design.schedule().rebatePerContract(cell, Regime.IMPROVE);
      if (rate > 0) {
        Design cut = RebateDesigner.verify(design.bounds(), lowered(design.schedule(), cell), 1);
        assertThat(cut.row(cell, design.grid().flatNode()).verified())
            .as(cell.toString())
            .isFalse();
        assertThat(cut.failure()).isPresent();
      }
      for (int node : design.problem().openNodes(cell)) {
        if (model.paysPerContract(cell.option())) {
          assertThat(design.row(cell, node).rebate(Regime.IMPROVE)).isEqualTo(new Rebate(0, rate));
          assertThat(design.row(cell, node).rebate(Regime.TOUCH)).isEqualTo(Rebate.NONE);
        }
      }
    }
  }

  private static Schedule lowered(Schedule schedule, Cell lower) {
    return new Schedule() {
      @Override
      public double rebatePerSecond(Cell cell, int node, Regime regime) {
        return schedule.rebatePerSecond(cell, node, regime);
      }

      @Override
      public double rebatePerContract(Cell cell, Regime regime) {
        return (cell.equals(lower) ? 0.98 : 1) * schedule.rebatePerContract(cell, regime);
      }
    };
  }

  @Test
  void sheStandsAsideWhenLongUnlessABandAsksMore() {
    Model model = toxic("0.5");
    Book book = model.book();
    DeltaRange band = new DeltaRange(BigDecimal.ONE.negate(), BigDecimal.ONE);
    Design flat = RebateDesigner.design(model, 1);
    Design banded =
        RebateDesigner.design(
            model.withBook(
                book.withRebate(
                    book.rebate()
                        .withKind(
                            new ScheduleKind(
                                false, null, ScheduleKind.Lift.LEAST, band, true, List.of())))),
            1);
    int longTwoLots = flat.grid().place(new double[] {2}).node();

    assertThat(flat.policy().regime(2, BID, longTwoLots)).isEqualTo(Regime.STAND_ASIDE);
    assertThat(banded.policy().regime(2, BID, longTwoLots)).isEqualTo(Regime.IMPROVE);
    assertThat(banded.row(BID, longTwoLots).improvePerContract())
        .isGreaterThan(flat.row(BID, longTwoLots).improvePerContract());
  }

  @Test
  void theAllowanceCoversTheMarkoutsAndNotTheFillRates() {
    Model model = counted(toxic("0"), 450);
    // 900 fills on two sides and 100 of the prior; the option has 5,400 in all.
    double error = 0.15 * Math.sqrt(1 / 1000.0 + 0.1 * 0.1 / 5400);
    double expected = 1.002 * (0.055 + 1.644854 * Math.hypot(error, 0.3 * 0.08));

    assertThat(rate(model.withVariation(new DayVariation(0, 0.3)), BID))
        .isCloseTo(expected, withinPercentage(0.02))
        .isEqualTo(rate(model.withVariation(new DayVariation(1.5, 0.3)), BID));
    assertThat(rate(model.withVariation(new DayVariation(0, 0.05)), BID))
        .as("no calmer than usual")
        .isEqualTo(rate(model.withVariation(DayVariation.USUAL), BID));
  }

  @Test
  void anOptionWithTooFewFillsIsPaidPerSecondInTheSameBook() {
    Model both = toxic("0.5", "0.25");
    Model model =
        both.withFillRates(
            both.book().cells().stream()
                .map(cell -> cell.option() == 0 ? both.fillRate(cell) : new FillRate(0, 0.0002))
                .toList(),
            List.of());

    Design design = RebateDesigner.design(model, 1);

    int longOneLot = design.grid().place(new double[] {1, 0}).node();
    assertThat(design.row(BID, longOneLot).improveRebate()).isZero();
    assertThat(design.row(BID, longOneLot).improvePerContract()).isPositive();
    assertThat(design.row(new Cell(1, Side.BID, 3), longOneLot).rebate(Regime.IMPROVE))
        .as("the target rate")
        .isEqualTo(new Rebate(0.02, 0));
    assertThat(design.whyNotPayable()).isEmpty();
    assertThat(design.summary().warnings())
        .anyMatch(warning -> warning.startsWith("1 of 2 options, such as O1, have too few fills"));
    assertThat(counted(both, 1.6).paysPerContract(0)).as("9.6 fills counted").isFalse();
    assertThat(counted(both, 1.7).paysPerContract(0)).isTrue();
  }

  @Test
  void aRebateAboveTheTakersFeeIsWarnedOf() {
    Model dear = toxic("0");
    Book book = dear.book();
    Model covered =
        dear.withBook(
            new Book(
                book.name(),
                book.ladder(),
                book.spreadLevels(),
                book.options(),
                book.maker(),
                new Fees(0.081, 0),
                book.rebate(),
                book.numerics(),
                1,
                BigDecimal.ONE));

    assertThat(RebateDesigner.design(dear, 1).summary().warnings())
        .singleElement()
        .asString()
        .contains("0.08017 a contract", "fee of 0.004");
    assertThat(RebateDesigner.design(covered, 1).summary().warnings()).isEmpty();
  }

  @Test
  void itNeedsPayableTerms() {
    assertThatThrownBy(
            () -> new ModelSketch(1).book().rebate().withPer(ExistingSchedule.Per.CONTRACT))
        .hasMessageContaining("free to stand aside");
  }

  @Test
  void moreFillsLeaveTheOldRatesRightButDearerFillsDoNot() {
    Model model = toxic("0");
    Schedule old = RebateDesigner.design(model, 1).schedule();
    Model busier =
        model.withFillRates(
            Collections.nCopies(model.book().cellCount(), new FillRate(0.15, 0.36)), List.of());
    Model dearer =
        model.withAdverseSelection(
            AdverseSelection.of(Collections.nCopies(2 * model.book().cellCount(), 0.16)));

    assertThat(ScheduleLoss.of(model.book(), old, RebateDesigner.design(busier, 1)).totalPerHour())
        .isZero();
    ScheduleLoss loss = ScheduleLoss.of(model.book(), old, RebateDesigner.design(dearer, 1));
    assertThat(loss.deviationGainPerHour() / loss.rebatesPerHour()).isBetween(0.5, 0.6);
  }

  @Test
  void aMarketOrderAtTheTopLevelCostsItsMeanWidth() {
    Model narrow = toxic("1");
    List<Option> wide = List.of(narrow.book().options().get(0).withTopSpreadTicks(30.0));
    Model model = narrow.withBook(narrow.book().withOptions(wide));
    Design design = RebateDesigner.design(model, 1);
    int limit = design.grid().nodes() - 1;

    assertThat(RebateDesigner.design(narrow, 1).policy().hedgeLots(2)[limit][0]).isNegative();
    assertThat(design.policy().hedgeLots(2)[limit][0]).as("0.75 a lot is too dear").isZero();
    assertThat(design.policy().hedgeLots(1)[limit][0]).isNegative();
    assertThatThrownBy(
            () -> narrow.book().withOptions(List.of(wide.get(0).withTopSpreadTicks(2.5))))
        .hasMessageContaining("top_spread_ticks of O0 must be from spread_levels");
  }
}
