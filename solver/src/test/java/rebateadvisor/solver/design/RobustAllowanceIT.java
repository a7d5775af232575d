package rebateadvisor.solver.design;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import rebateadvisor.solver.calibration.Counts;
import rebateadvisor.solver.calibration.DirectReestimator;
import rebateadvisor.solver.calibration.FillPosterior;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.DeltaRange;
import rebateadvisor.solver.model.FillBasis;
import rebateadvisor.solver.model.FillRate;
import rebateadvisor.solver.model.InvalidInputException;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.ModelSketch;
import rebateadvisor.solver.model.Option;
import rebateadvisor.solver.model.RateBasis;
import rebateadvisor.solver.model.RebateTerms;
import rebateadvisor.solver.model.Regime;
import rebateadvisor.solver.model.ScheduleKind;
import rebateadvisor.solver.model.Side;

class RobustAllowanceIT {
  private static final int FRESH_DRAWS = 300;

  /** Every rate as if it had been watched for so many seconds. */
  private static Model counted(Model model, double seconds, @Nullable Double confidence) {
    RebateTerms terms = model.book().rebate();
    DoubleFunction<RateBasis> basis =
        rate -> new RateBasis(RateBasis.Source.PROXY, Math.floor(rate * seconds), rate);
    return new Model(
        model
            .book()
            .withRebate(
                new RebateTerms(
                    terms.targetRates(), terms.margin(), terms.twoTick(), confidence, null)),
        model.fillRates(),
        model.spreads(),
        model.fillRates().stream()
            .map(
                rate ->
                    new FillBasis(
                        basis.apply(rate.touchPerSecond()), basis.apply(rate.improvePerSecond())))
            .toList());
  }

  /** By the maker's full problem, on models that the design never saw. */
  private static double shareHeld(Design design) {
    FillPosterior posterior = new FillPosterior(design.model(), 2024);
    int held = 0;
    for (int draw = 0; draw < FRESH_DRAWS; draw++) {
      RebateBounds bounds = RebateDesigner.bounds(posterior.draw(), 1);
      held +=
          RebateDesigner.verify(bounds, design.schedule(), 1).summary().offTargetNodes() == 0
              ? 1
              : 0;
    }
    return (double) held / FRESH_DRAWS;
  }

  private static double meanGap(Design design) {
    Cell cell = new Cell(0, Side.BID, 2);
    return IntStream.range(0, design.grid().nodes())
        .mapToObj(node -> design.row(cell, node))
        .filter(Objects::nonNull)
        .mapToDouble(row -> row.improveRebate() - row.touchRebate())
        .average()
        .orElseThrow();
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.7, 0.95})
  void holdsOnItsShareOfFreshModelsWithoutMuchToSpare(double confidence) {
    Design design = RebateDesigner.design(counted(new ModelSketch(3).build(), 40, confidence), 1);

    assertThat(design.summary().offTargetNodes()).isZero();
    assertThat(shareHeld(design)).isBetween(confidence, confidence + 0.15);
  }

  static Stream<ScheduleKind> otherKinds() {
    DeltaRange band = new DeltaRange(BigDecimal.valueOf(-1), BigDecimal.ONE);
    return Stream.of(
        new ScheduleKind(false, null, ScheduleKind.Lift.LEAST, DeltaRange.ALL, false, List.of()),
        new ScheduleKind(true, null, ScheduleKind.Lift.NONE, band, false, List.of()));
  }

  @ParameterizedTest
  @MethodSource("otherKinds")
  void kindsThatChangeHerValueHoldToo(ScheduleKind kind) {
    Model model = counted(new ModelSketch(3).build(), 400, 0.9);
    Book book = model.book().withRebate(model.book().rebate().withKind(kind));

    assertThat(shareHeld(RebateDesigner.design(model.withBook(book), 1)))
        .isGreaterThanOrEqualTo(0.9);
  }

  @Test
  void thePlainScheduleHardlyEverHolds() {
    assertThat(shareHeld(RebateDesigner.design(counted(new ModelSketch(3).build(), 40, null), 1)))
        .isLessThan(0.05);
  }

  @Test
  void aHundredTimesTheFillsNeedAboutATenthOfTheAllowance() {
    Model model = new ModelSketch(3).build();
    double plain = meanGap(RebateDesigner.design(model, 1));

    double thin = meanGap(RebateDesigner.design(counted(model, 1e3, 0.9), 1)) - plain;
    double thick = meanGap(RebateDesigner.design(counted(model, 1e5, 0.9), 2)) - plain;

    assertThat(thin / thick).isBetween(7.0, 14.0);
  }

  @Test
  void drawsHaveTheMeanAndVarianceOfTheirCounts() {
    ModelSketch sketch = new ModelSketch(3);
    sketch.fills = new FillRate(0, 0.5);
    FillPosterior posterior = new FillPosterior(counted(sketch.build(), 40, null), 7);
    List<FillRate> rates =
        Stream.generate(() -> posterior.draw().fillRates().get(1)).limit(10_000).toList();
    double[] improve = rates.stream().mapToDouble(FillRate::improvePerSecond).toArray();

    assertThat(Arrays.stream(improve).average().orElseThrow()).isCloseTo(0.5, withinPercentage(1));
    assertThat(Arrays.stream(improve).map(rate -> Math.pow(rate - 0.5, 2)).average().orElseThrow())
        .isCloseTo(0.25 / 20.5, withinPercentage(5));
    // No fill seen does not mean that none can come.
    assertThat(rates).allMatch(rate -> rate.touchPerSecond() > 0);
  }

  /** Wilks's bound at 99% needs 90 draws for a share of 95%, and 130 with one miss. */
  @ParameterizedTest
  @CsvSource({"90, 0", "129, 0", "130, 1"})
  void missesFollowTheBinomialTail(int draws, int misses) {
    assertThat(RobustAllowance.missesAllowed(draws, 0.95)).isEqualTo(misses);
  }

  @Test
  void aReestimateFromNoNewFillsKeepsWhatTheOldRatesRestedOn() {
    Model old = counted(new ModelSketch(3).build(), 1e3, 0.9);
    Model updated =
        new DirectReestimator(old, new Counts(old.book()), (cell, regime) -> Double.NaN)
            .rates(false, 50)
            .model(old.book(), old.spreads());

    assertThat(updated.basis(new Cell(0, Side.BID, 2), Regime.IMPROVE).fills()).isEqualTo(20);
    assertThat(shareHeld(RebateDesigner.design(updated, 1))).isGreaterThanOrEqualTo(0.9);
  }

  @Test
  void refusesRatesWithNoCountsAndTouchTargetsThatNoScheduleHolds() {
    ModelSketch sketch = new ModelSketch(3);
    assertThatThrownBy(() -> RebateDesigner.design(counted(sketch.build(), 0, 0.9), 1))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContainingAll("rebate.confidence", "A has none", "fill_basis");

    sketch.options =
        List.of(new Option("A", new BigDecimal("0.5"), null, null, Regime.TOUCH, Regime.TOUCH));
    assertThatThrownBy(() -> RebateDesigner.design(counted(sketch.build(), 40, 0.9), 1))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("rebate.confidence of 0.9 cannot be met");
  }
}
