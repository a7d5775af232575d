package rebateadvisor.solver.design;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import rebateadvisor.solver.calibration.FillPosterior;
import rebateadvisor.solver.exchange.HourForecast;
import rebateadvisor.solver.model.AdverseSelection;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.DayVariation;
import rebateadvisor.solver.model.DeltaRange;
import rebateadvisor.solver.model.FillBasis;
import rebateadvisor.solver.model.FillRate;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.ModelSketch;
import rebateadvisor.solver.model.Numerics;
import rebateadvisor.solver.model.RateBasis;
import rebateadvisor.solver.model.RebateTerms;
import rebateadvisor.solver.model.Regime;
import rebateadvisor.solver.model.RiskLimit;
import rebateadvisor.solver.model.ScheduleKind;
import rebateadvisor.solver.model.Side;
import rebateadvisor.solver.model.Tiers;
import rebateadvisor.solver.scheme.BestResponse;
import rebateadvisor.solver.scheme.MakerProblem;
import rebateadvisor.solver.simulation.Figure;
import rebateadvisor.solver.simulation.MakerPolicy;
import rebateadvisor.solver.simulation.Measure;
import rebateadvisor.solver.simulation.MonteCarlo;
import rebateadvisor.solver.simulation.OptimalPolicy;
import rebateadvisor.solver.simulation.Outcome;
import rebateadvisor.solver.simulation.Payout;
import rebateadvisor.solver.simulation.PriceMotion;

/** Payable schedules, over seeded models of every method and kind of maker. */
class PayableIT {
  private static Model payable(Model model, @Nullable Double confidence, ScheduleKind kind) {
    Book book = model.book();
    Numerics numerics = book.numerics().withTimeSteps(null);
    return model.withBook(
        book.withNumerics(model.averaged() ? numerics.averaged(0.5) : numerics)
            .withRebate(
                new RebateTerms(
                    Collections.nCopies(book.spreadLevels(), 0.0),
                    1e-6,
                    RebateTerms.TwoTick.ONE_SIDE,
                    confidence,
                    null,
                    kind,
                    true)));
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

  /** One option whose fills lose more than they earn, as in a real market. */
  private static Model toxic(@Nullable Double confidence) {
    ModelSketch sketch = new ModelSketch(4);
    sketch.options = List.of(ModelSketch.option("A", "1", 1));
    sketch.fills = new FillRate(0.05, 0.12);
    sketch.delta = new RiskLimit(new BigDecimal("8"), 0.004, 0.004);
    sketch.horizonSeconds = 10;
    Model model = sketch.build();
    AdverseSelection losses =
        new AdverseSelection(
            Collections.nCopies(2 * model.book().cellCount(), 0.08), List.of(), List.of(0.15));
    return payable(
        counted(model.withAdverseSelection(losses), 300).withVariation(DayVariation.USUAL),
        confidence,
        ScheduleKind.PAYABLE);
  }

  static LongStream seeds() {
    return LongStream.range(0, 40);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void noRateIsNegativeAndHerTrueBestResponseIsTheTarget(long seed) {
    Model drawn = ModelSketch.random(seed).build();
    Model model = payable(seed % 3 == 1 ? counted(drawn, 40) : drawn, null, ScheduleKind.PAYABLE);

    Design design = RebateDesigner.design(model, 1);

    BestResponse response = MakerProblem.of(model).respond(design.schedule(), design.time(), 1);
    // Some of these makers have a limit of a lot or two, which leaves no room for a band.
    assertThat(design.whyNotPayable())
        .allMatch(
            why ->
                (why.contains("asks nothing") && design.summary().rows() == 0)
                    || (why.contains("outside its band")
                        && HourForecast.of(design).shareInBand() < 0.8));
    assertThat(design.shortening().orElseThrow().tiers().count()).isLessThanOrEqualTo(5);
    assertThat(design.confidence())
        .isEqualTo(seed % 3 == 1 ? RebateTerms.PAYABLE_CONFIDENCE : null);
    for (Cell cell : model.book().cells()) {
      for (int node : design.bounds().problem().openNodes(cell)) {
        RebateRow row = design.anyRow(cell, node);
        assertThat(row.touchRebate()).isBetween(0.0, row.improveRebate());
        assertThat(row.free() ? row.improveRebate() : 0).as("on a free line").isZero();
        assertThat(row.free() || response.alwaysChooses(row.target(), cell, node)).isTrue();
        assertThat(
                row.free()
                    && design.band().contains(design.grid().delta(node))
                    && row.target() == Regime.IMPROVE)
            .as("only a touch target is waived")
            .isFalse();
      }
    }
  }

  @Test
  void theBandHoldsNearlyAllOfHerTimeAndStopsShortOfHerLimit() {
    Design design = RebateDesigner.design(toxic(null), 1);

    assertThat(HourForecast.of(design).shareInBand()).isBetween(0.98, 1.0);
    assertThat(design.band().to().doubleValue()).isBetween(1.0, 4.0);
  }

  @Test
  void aMakerWhoIsFilledFasterThanSheHedgesGetsAFlatSchedule() {
    ModelSketch sketch = new ModelSketch(2);
    sketch.fills = new FillRate(1, 3);
    sketch.takeRate = 0.5;

    Design design = RebateDesigner.design(payable(sketch.build(), null, ScheduleKind.PAYABLE), 1);

    assertThat(design.summary().offTargetNodes()).isZero();
    Cell cell = new Cell(0, Side.BID, 3);
    assertThat(
            Arrays.stream(design.bounds().problem().openNodes(cell))
                .filter(node -> !design.row(cell, node).free())
                .mapToDouble(node -> design.row(cell, node).improveRebate())
                .distinct())
        .hasSize(1);
  }

  @Test
  void aTargetRateIsNotPaidOutsideTheBand() {
    Model model = toxic(null);
    Design design =
        RebateDesigner.design(
            model.withBook(
                model.book().withRebate(RebateTerms.payable(List.of(0.001, 0.002, 0.003)))),
            1);

    for (Cell cell : model.book().cells()) {
      for (int node : design.problem().openNodes(cell)) {
        assertThat(design.anyRow(cell, node).improveRebate() > 0)
            .isEqualTo(design.band().contains(design.grid().delta(node)));
      }
    }
  }

  /** Toxic fills come up to 30 times as fast as she hedges, and her limit is a few lots away. */
  @ParameterizedTest
  @CsvSource({"3, 2, ,", "3, 10, ,", "6, 5, ,", "4, 5, 3,", "4, 5, , 4", "4, 5, 3, 4"})
  void aBusyBookSettlesAtASmallMultipleOfItsLoss(
      int limit, double fillsPerSecond, @Nullable Integer tiers, @Nullable BigDecimal band) {
    ModelSketch sketch = new ModelSketch(3);
    sketch.options =
        List.of(
            ModelSketch.option("A", "0.6", 0),
            ModelSketch.option("B", "-0.4", 0),
            ModelSketch.option("C", "0.2", 0));
    sketch.numerics = Numerics.DEFAULT.averaged(0.5);
    sketch.fills = new FillRate(fillsPerSecond / 4, fillsPerSecond / 2);
    sketch.delta = new RiskLimit(BigDecimal.valueOf(limit), 0.005, 0.005);
    sketch.takeRate = 1;
    sketch.horizonSeconds = 5;
    Model busy =
        counted(
            sketch.build().withAdverseSelection(AdverseSelection.of(Collections.nCopies(36, 0.3))),
            200);
    ScheduleKind kind =
        new ScheduleKind(
            false,
            tiers == null ? null : Tiers.chosen(tiers),
            ScheduleKind.Lift.LEAST,
            band == null ? DeltaRange.ALL : new DeltaRange(band.negate(), band),
            true,
            List.of());

    Design design = RebateDesigner.design(payable(busy, null, kind), 1);

    assertThat(design.whyNotPayable()).isEmpty();
    HourForecast hour = HourForecast.of(design);
    assertThat(hour.rebates() / (hour.rebates() - hour.earned()))
        .isBetween(1.0, band == null ? 3.0 : 6.0);
    assertThat(
            design.summary().warnings().stream().anyMatch(warning -> warning.contains("narrowed")))
        .isEqualTo(band != null);
  }

  @Test
  void keysThatAreGivenStandAndTheVerdictSaysWhatTheyCost() {
    DeltaRange band = new DeltaRange(new BigDecimal("-8"), new BigDecimal("8"));
    ScheduleKind kind =
        new ScheduleKind(
            false,
            Tiers.at(List.of(BigDecimal.ONE)),
            ScheduleKind.Lift.NONE,
            band,
            false,
            List.of());

    Design design = RebateDesigner.design(payable(toxic(null), null, kind), 1);

    assertThat(design.band()).isEqualTo(band);
    assertThat(design.shortening().orElseThrow().tiers()).isEqualTo(kind.tiers());
    assertThat(String.join("; ", design.whyNotPayable()))
        .contains("it charges her", "she would rather not quote", "rows at her delta limit");
  }

  @Test
  void whatTargetRatesOverpayIsSetAgainstTheAllowanceForQuotingUnlessAConfidenceIsGiven() {
    Model model = toxic(null);
    Function<Double, Design> design =
        confidence ->
            RebateDesigner.design(
                model.withBook(
                    model
                        .book()
                        .withRebate(
                            new RebateTerms(
                                List.of(0.0, 0.0, 0.1),
                                1e-6,
                                RebateTerms.TwoTick.ONE_SIDE,
                                confidence,
                                null,
                                ScheduleKind.PAYABLE,
                                true))),
                1);
    Design usual = design.apply(null);
    Design strict = design.apply(RebateTerms.PAYABLE_CONFIDENCE);
    int flat = usual.grid().place(new double[1]).node();
    Cell oneTick = new Cell(0, Side.BID, 1);
    Cell threeTicks = new Cell(0, Side.BID, 3);

    assertThat(usual.anyRow(oneTick, flat).touchRebate())
        .isLessThan(0.8 * strict.anyRow(oneTick, flat).touchRebate());
    assertThat(usual.row(threeTicks, flat).touchRebate()).isZero();
    assertThat(usual.whyNotPayable()).isEmpty();
  }

  @Test
  void aBandThatSheIsSeldomInOrAModelWithNoFillsIsNotPayable() {
    ScheduleKind far =
        new ScheduleKind(
            false,
            null,
            ScheduleKind.Lift.LEAST,
            new DeltaRange(new BigDecimal("4"), new BigDecimal("6")),
            true,
            List.of());
    Model still =
        toxic(null)
            .withFillRates(
                Collections.nCopies(toxic(null).book().cellCount(), new FillRate(0, 0)), List.of());

    assertThat(RebateDesigner.design(payable(toxic(null), null, far), 1).whyNotPayable())
        .containsExactly("she spends over a quarter of her time outside its band");
    assertThat(RebateDesigner.design(still, 1).whyNotPayable())
        .containsExactly("its model has no fills");
  }

  /**
   * Each drawn day is solved in full, so this also tests that her fill values may be held fixed.
   */
  @ParameterizedTest
  @ValueSource(doubles = {0.6, 0.8, 0.95})
  void eachLineHoldsOnAboutItsShareOfDays(double confidence) {
    Model model = toxic(confidence);
    Design design = RebateDesigner.design(model, 1);
    FillPosterior days = new FillPosterior(model, 9);
    Map<List<Object>, Integer> held = new HashMap<>();
    int draws = 500;
    for (int day = 0; day < draws; day++) {
      BestResponse response =
          MakerProblem.of(days.draw()).respond(design.schedule(), design.time(), 1);
      for (Cell cell : model.book().cells()) {
        for (int node : design.bounds().problem().openNodes(cell)) {
          RebateRow row = design.anyRow(cell, node);
          if (!row.free()) {
            held.merge(
                List.of(cell, node),
                response.alwaysChooses(row.target(), cell, node) ? 1 : 0,
                Integer::sum);
          }
        }
      }
    }

    assertThat((double) Collections.min(held.values()) / draws).isCloseTo(confidence, within(0.07));
  }

  @Test
  void aConfidenceKeepsAMakerWhoIsFreeNotToQuoteOnTargetEverywhereAtOnce() {
    Model base = toxic(null).withVariation(null);
    ScheduleKind kind =
        new ScheduleKind(
            false,
            null,
            ScheduleKind.Lift.NONE,
            new DeltaRange(new BigDecimal("-2"), new BigDecimal("2")),
            true,
            List.of());
    Model model =
        base.withBook(
            base.book()
                .withRebate(
                    new RebateTerms(
                        List.of(0.0, 0.001, 0.002),
                        1e-6,
                        RebateTerms.TwoTick.BOTH,
                        0.9,
                        null,
                        kind)));
    Design design = RebateDesigner.design(model, 1);
    FillPosterior posterior = new FillPosterior(model, 77);

    long held =
        IntStream.range(0, 300)
            .filter(
                draw ->
                    RebateDesigner.verify(
                                RebateDesigner.bounds(posterior.draw(), 1), design.schedule(), 1)
                            .summary()
                            .offTargetNodes()
                        == 0)
            .count();

    assertThat(held).isBetween(270L, 299L);
  }

  @ParameterizedTest
  @ValueSource(longs = {2, 4, 5, 6, 12})
  void aSimulatedHourIsTheComputedOne(long seed) {
    Model model = payable(ModelSketch.random(seed).build(), null, ScheduleKind.PAYABLE);
    Design design = RebateDesigner.design(model, 1);
    MakerPolicy policy =
        OptimalPolicy.of(MakerProblem.of(model), design.schedule(), design.time(), 1);

    List<Outcome> hours =
        new MonteCarlo(model, PriceMotion.STILL, 3)
            .hours(policy, Payout.of(design.schedule()), 100, 2);

    HourForecast hour = HourForecast.of(design);
    Map.of(
            Measure.REBATES_PER_HOUR,
            hour.rebates(),
            Measure.PNL_PER_HOUR,
            hour.earned(),
            Measure.QUOTED_SPREAD_TICKS,
            hour.performance().quotedSpreadTicks())
        .forEach(
            (measure, computed) -> {
              Figure simulated = measure.of(hours, model.book());
              assertThat(simulated.value())
                  .as(measure.label())
                  .isCloseTo(computed, within(4 * simulated.standardError() + 1e-9));
            });
  }
}
