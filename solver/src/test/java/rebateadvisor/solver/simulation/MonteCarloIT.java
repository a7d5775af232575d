package rebateadvisor.solver.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import rebateadvisor.solver.design.RebateDesigner;
import rebateadvisor.solver.model.ExistingSchedule;
import rebateadvisor.solver.model.FillRate;
import rebateadvisor.solver.model.Maker;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.ModelSketch;
import rebateadvisor.solver.model.Numerics;
import rebateadvisor.solver.model.RebateTerms;
import rebateadvisor.solver.model.RiskLimit;
import rebateadvisor.solver.model.StationaryShares;
import rebateadvisor.solver.scheme.MakerProblem;
import rebateadvisor.solver.scheme.Schedule;
import rebateadvisor.solver.scheme.TimeGrid;

/** The independent check of the solver: money counted trade by trade must come to its φ. */
class MonteCarloIT {
  private static final int PATHS = 52_000;
  private static final int THREADS = 2;

  /** Fine enough that the solver's own error is far below the sampling error. */
  private static final TimeGrid TIME = new TimeGrid(TimeGrid.Scheme.IMEX, 2000);

  private record Case(Model model, Payout payout, OptimalPolicy policy, MonteCarlo market) {
    static Case of(String kind, PriceMotion motion) {
      ModelSketch sketch = new ModelSketch(7);
      sketch.delta = new RiskLimit(new BigDecimal("1.3"), 0.05, 0.1);
      if (kind.contains("instant")) {
        sketch.takeRate = Maker.INSTANT;
      }
      if (kind.contains("vega")) {
        sketch.vega = new RiskLimit(new BigDecimal("7"), 0.004, 0.01);
      }
      if (kind.contains("averaged")) {
        sketch.numerics = new Numerics(100, new BigDecimal("0.01"), null, Numerics.Method.AVERAGED);
      }
      sketch.mostLossTicks = kind.contains("adverse") ? 2 : 0;
      Model model = sketch.build();
      if (kind.contains("wide")) {
        model =
            model.withBook(
                model
                    .book()
                    .withOptions(
                        sketch.options.stream()
                            .map(option -> option.withTopSpreadTicks(5.0))
                            .toList()));
      }
      if (kind.contains("least per contract")) {
        model =
            model.withBook(
                model
                    .book()
                    .withRebate(
                        RebateTerms.payable(List.of(0.0, 0.0, 0.0))
                            .withPer(ExistingSchedule.Per.CONTRACT)));
      }
      Payout payout = Payout.NONE;
      if (kind.contains("designed")) {
        payout = Payout.of(RebateDesigner.design(model, 1).schedule());
      } else if (kind.contains("per contract")) {
        payout =
            Payout.of(
                new ExistingSchedule(
                    ExistingSchedule.Per.CONTRACT,
                    List.of(0.01, 0.0, -0.01),
                    List.of(0.01, 0.03, 0.05)));
      }
      return new Case(
          model,
          payout,
          OptimalPolicy.of(MakerProblem.of(model), payout.expected(model), TIME, 1),
          new MonteCarlo(
              model, motion, 11, kind.contains("long") ? new int[] {2, -1} : new int[2]));
    }

    List<Outcome> run(MakerPolicy followed, int paths) {
      return market.batches(followed, payout, paths, THREADS);
    }

    Figure objective(MakerPolicy followed, int paths) {
      return Figure.per(
          model.book().maker().horizonSeconds(), run(followed, paths), Outcome::objective);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "unpaid",
        "designed",
        "designed, long",
        "per contract",
        "instant, designed",
        "instant, long",
        "vega, designed",
        "vega, instant, per contract",
        "averaged, designed",
        "averaged, instant, vega",
        "adverse, unpaid",
        "adverse, designed",
        "adverse, wide, designed least per contract",
        "adverse, wide, averaged, designed least per contract",
        "adverse, averaged, instant, designed"
      })
  void theSimulatedObjectiveIsTheSolversValue(String kind) {
    Case test = Case.of(kind, PriceMotion.STILL);
    double phi = test.policy.meanValue(test.market.startNode());

    Figure objective = test.objective(test.policy, PATHS);

    assertThat(objective.value()).isCloseTo(phi, within(3.5 * objective.standardError()));
    assertThat(objective.standardError()).as("the test's resolution").isLessThan(6e-4);
  }

  @ParameterizedTest
  @ValueSource(strings = {"designed", "instant, per contract", "vega, unpaid"})
  void noPerturbedPolicyDoesBetter(String kind) {
    Case test = Case.of(kind, PriceMotion.STILL);
    Figure best = test.objective(test.policy, PATHS / 8);

    for (Perturbation change : Perturbation.values()) {
      Figure gain = test.objective(change.of(test.policy), PATHS / 8).minus(best);

      assertThat(gain.value())
          .as(change.name())
          .isLessThanOrEqualTo((change.gross ? -4 : 3) * gain.standardError());
      assertThat(gain.standardError()).as(change + " changes something").isPositive();
    }
  }

  @Test
  void movingPricesAddRiskButNoMean() {
    Case still = Case.of("vega, designed", PriceMotion.STILL);
    Case moving =
        Case.of(
            "vega, designed", new PriceMotion(2000, 0.04, 2, 0.09, 0.5, -0.7, (years, spot) -> 1));

    List<Outcome> outcomes = moving.run(moving.policy, 10_000);

    Figure moves = Figure.per(2, outcomes, Outcome::priceMoves);
    assertThat(moves.value()).isCloseTo(0, within(3.5 * moves.standardError()));
    assertThat(moves.standardError()).isGreaterThan(1e-4);
    assertThat(Figure.per(2, outcomes, Outcome::objective).value())
        .isCloseTo(still.objective(still.policy, 10_000).value(), within(1e-12));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 3000})
  void aHeldPositionHasTheRiskOfItsGreeks(double volOfVol) {
    ModelSketch sketch = new ModelSketch(1);
    sketch.fills = new FillRate(0, 0);
    sketch.maxTakeLots = 0;
    Model model = sketch.build();
    // A steep slide of the variance would blur the closed form, so the large vol-of-vol gets a
    // large variance.
    double variance = volOfVol == 0 ? 0.04 : 400;
    MonteCarlo market =
        new MonteCarlo(
            model,
            new PriceMotion(4000, variance, 0, 0, volOfVol, -0.6, (years, spot) -> 1.5),
            3,
            new int[] {1, 0});

    Figure deviation =
        Measure.PNL_DEVIATION.of(
            market.batches(
                OptimalPolicy.of(MakerProblem.of(model), Schedule.UNPAID, TIME, 1),
                Payout.NONE,
                8000,
                THREADS),
            model.book());

    double byDelta = 0.5 * 1.5 * 4000;
    double byVega = 3 * volOfVol;
    double expected =
        Math.sqrt(
            (byDelta * byDelta + byVega * byVega - 2 * 0.6 * byDelta * byVega)
                * variance
                / (365 * 24));
    assertThat(deviation.value()).isCloseTo(expected, within(3.5 * deviation.standardError()));
    assertThat(deviation.standardError())
        .isCloseTo(expected / Math.sqrt(2 * 8000), withinPercentage(10));
  }

  @Test
  void aSeedGivesOneResultOnAnyThreadsAndBatchesAddUpItsPaths() {
    Case test = Case.of("designed", PriceMotion.lognormal(100, 0.2));

    List<Outcome> paths = test.market.paths(test.policy, test.payout, 9000, 1);

    assertThat(test.market.paths(test.policy, test.payout, 9000, 5)).isEqualTo(paths);
    assertThat(test.run(test.policy, 9000).stream().mapToLong(Outcome::fills).sum())
        .isEqualTo(paths.stream().mapToLong(Outcome::fills).sum());
    assertThat(
            new MonteCarlo(test.model, PriceMotion.lognormal(100, 0.2), 12)
                .paths(test.policy, test.payout, 50, 1))
        .doesNotContainAnyElementsOf(paths);
  }

  @Test
  void aMakerOnTargetNarrowsTheSpreadByTwoTicksAndIsPaidTheTargetRate() {
    ModelSketch sketch = new ModelSketch(2);
    sketch.delta = new RiskLimit(new BigDecimal("20"), 0.05, 0.1);
    Model model = sketch.build();
    Payout designed = Payout.of(RebateDesigner.design(model, 1).schedule());
    StationaryShares shares = StationaryShares.of(model);
    double[] mean =
        IntStream.rangeClosed(1, 3)
            .mapToDouble(ticks -> (shares.share(0, ticks) + shares.share(1, ticks)) / 2)
            .toArray();

    List<Outcome> outcomes =
        new MonteCarlo(model, PriceMotion.STILL, 5)
            .batches(
                OptimalPolicy.of(
                    MakerProblem.of(model),
                    designed.resting(),
                    new TimeGrid(TimeGrid.Scheme.ALGORITHM_1, 100),
                    1),
                designed,
                5000,
                THREADS);

    Map.of(
            Measure.QUOTED_SPREAD_TICKS,
            mean[0] + mean[2],
            Measure.IMPROVING_SHARE,
            1 - mean[0],
            Measure.REBATES_PER_HOUR,
            3600 * 4 * (0.01 * mean[1] + 0.02 * mean[2]))
        .forEach(
            (measure, expected) -> {
              Figure figure = measure.of(outcomes, model.book());
              assertThat(figure.value())
                  .as(measure.label())
                  .isCloseTo(expected, within(3.5 * figure.standardError()))
                  .isCloseTo(expected, withinPercentage(3));
            });
  }
}
