package rebateadvisor.app.models.drift;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static rebateadvisor.app.models.drift.Markets.AVERAGED;
import static rebateadvisor.app.models.drift.Markets.JOINT;
import static rebateadvisor.app.models.drift.Markets.MINUTE_NANOS;
import static rebateadvisor.app.models.drift.Markets.busier;
import static rebateadvisor.app.models.drift.Markets.model;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import rebateadvisor.app.config.DriftSettings;
import rebateadvisor.precompute.modelfile.ModelFile;
import rebateadvisor.solver.calibration.Estimator;
import rebateadvisor.solver.calibration.MarketCounter;
import rebateadvisor.solver.design.Design;
import rebateadvisor.solver.design.RebateDesigner;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.FillRate;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.Regime;
import rebateadvisor.solver.model.Side;
import rebateadvisor.solver.scheme.Schedule;
import rebateadvisor.solver.simulation.MarketSimulator;

class MakerDriftTest {
  private static final Cell BID_AT_TWO = new Cell(0, Side.BID, 2);
  private static final Cell BID_AT_ONE = new Cell(0, Side.BID, 1);

  /** The makers get 0.4 of what the queue rule says: 0.08 a second at two ticks. */
  private static final double SHARE = 0.4;

  private static final Model DIRECT = calibrated();

  private static Model calibrated() {
    Model truth = model(JOINT);
    MarketCounter counter = new MarketCounter(truth.book(), MarketCounter.DEFAULT_MAX_GAP);
    QueueMakers makers = new QueueMakers(truth.book(), 99, SHARE);
    new MarketSimulator(truth, 99, 0)
        .runUntil(1200 * MINUTE_NANOS, event -> makers.follow(event, counter::accept));
    counter.finish();
    Model model = Estimator.STOPPED_CLOCK.estimate(truth.book(), counter.takeCounts()).model();
    return ModelFile.parse(ModelFile.toJson(model).toString(), "the calibrated model");
  }

  @Test
  void calibrationFindsTheMakersRateAndKeepsTheProxyBesideIt() {
    assertThat(DIRECT.fillRate(BID_AT_TWO).improvePerSecond()).isBetween(0.075, 0.085);
    assertThat(DIRECT.basis(BID_AT_TWO, Regime.IMPROVE).proxyPerSecond()).isBetween(0.19, 0.21);
    assertThat(DIRECT.basis(BID_AT_ONE, Regime.TOUCH).direct()).isTrue();
    assertThat(DIRECT.basis(BID_AT_ONE, Regime.IMPROVE).direct()).isFalse();
  }

  @Test
  void fillsThatStartAndStopRaiseNoAlarmWhicheverRatesAreServed() {
    for (Model served : List.of(model(JOINT), DIRECT)) {
      for (int seed = 1; seed <= 10; seed++) {
        Markets run = new Markets(served, model(JOINT), seed, 0);
        for (int minutes : new int[] {40, 90, 3, 60, 45, 100, 52}) {
          run.run(minutes);
          run.makers().share = SHARE - run.makers().share;
        }
        assertQuietChecks(run, 390);
      }
    }
  }

  @Test
  void manyThinCellsRaiseNoAlarmTogether() {
    String option = AVERAGED.substring(AVERAGED.indexOf("  - symbol"), AVERAGED.indexOf("maker:"));
    StringBuilder options = new StringBuilder();
    for (int i = 0; i < 100; i++) {
      options.append(
          option
              .replace("symbol: A", "symbol: A" + i)
              .replace("[0.1, 0.05]", "[0.01, 0]")
              .replace("[0.1, 0]", "[0.01, 0]")
              .replace("[0.3, 0.2]", "[0.01, 0.01]"));
    }
    Model served = model(AVERAGED.replace(option, options));
    Markets run = new Markets(served, served, 1, SHARE);

    run.run(45);

    assertQuietChecks(run, 45);
  }

  @Test
  void aChangeInTheMakersFillsAloneIsFoundAndGivesDirectRates() {
    for (Model served : List.of(model(JOINT), DIRECT)) {
      for (double share : new double[] {1, 0.15}) {
        Markets run = new Markets(served, model(JOINT), 1, SHARE);
        run.run(120);
        run.makers().share = share;

        DriftCheck check = run.runToCandidate();

        Model candidate = requireNonNull(check.candidate());
        assertThat(check.tsNanos()).isLessThan(165 * MINUTE_NANOS);
        assertThat(check.findings())
            .allMatch(
                words ->
                    words.matches(
                        "A \\w+ fill rate, .*: \\S+ to \\S+ per s, by the makers' own fills"));
        assertThat(candidate.basis(BID_AT_TWO, Regime.IMPROVE).direct()).isTrue();
        assertThat(candidate.fillRate(BID_AT_TWO).improvePerSecond() / (0.2 * share))
            .isBetween(0.6, 1.6);
      }
    }
  }

  @Test
  void anAlarmOfTheProxyAloneChangesNoRatesSource() {
    Markets run =
        new Markets(model(JOINT), model(JOINT.replace("[0.3, 0.2]", "[0.9, 0.2]")), 1, SHARE);

    Model candidate = requireNonNull(run.runToCandidate().candidate());

    assertThat(candidate.fillRate(BID_AT_ONE).improvePerSecond()).isBetween(0.75, 1.05);
    assertThat(candidate.basis(BID_AT_TWO, Regime.IMPROVE).direct()).isFalse();
    assertThat(candidate.fillRate(BID_AT_TWO).improvePerSecond()).isBetween(0.16, 0.27);
  }

  @Test
  void withoutFillsADirectRateMovesInStepWithTheProxy() {
    Model candidate =
        requireNonNull(
            new Markets(DIRECT, model(busier(JOINT)), 1, 0).runToCandidate().candidate());

    assertThat(candidate.fillRate(BID_AT_TWO).improvePerSecond()).isBetween(0.2, 0.28);
    assertThat(candidate.basis(BID_AT_TWO, Regime.IMPROVE).direct()).isTrue();
  }

  @Test
  @Tag("slow")
  void fourTimesTheFillsOfSpxwArePromotedWithin35Minutes() {
    Model served = ModelFile.read(Path.of("..", "examples", "spxw.yaml"));
    List<FillRate> rates =
        served.fillRates().stream()
            .map(rate -> new FillRate(4 * rate.touchPerSecond(), 4 * rate.improvePerSecond()))
            .toList();
    Schedule schedule = RebateDesigner.design(served, 1).schedule();
    for (int quietMinutes : new int[] {1, 10, 120}) {
      Markets run = new Markets(served, served, quietMinutes, 1);
      run.run(quietMinutes);
      run.market.switchTo(new Model(served.book(), rates, served.spreads()));

      DriftCheck check = run.runToCandidate();

      Design design = RebateDesigner.design(requireNonNull(check.candidate()), 1);
      assertThat(check.tsNanos() / MINUTE_NANOS - quietMinutes).isLessThanOrEqualTo(35);
      assertThat(Promotion.judge(served, schedule, design, DriftSettings.defaults()).outcome())
          .isEqualTo(Verdict.Ruling.PROMOTE);
    }
  }

  @Test
  void aWatchReadBackGoesOnAsTheOneWritten() {
    for (Model served : List.of(model(JOINT), model(AVERAGED))) {
      Markets kept = new Markets(served, served, 1, 0.2);
      Markets reread = new Markets(served, served, 1, 0.2);
      for (int minute = 0; minute < 90; minute++) {
        for (Markets run : List.of(kept, reread)) {
          run.makers().share = minute < 50 ? 0.2 : 1;
          run.run(1);
        }
        reread.watch =
            DriftWatch.fromBytes(
                reread.watch.toBytes(),
                served,
                DriftSettings.defaults(),
                MarketCounter.DEFAULT_MAX_GAP);
      }
      assertThat(reread.checks).isEqualTo(kept.checks).anyMatch(check -> check.candidate() != null);
    }
  }

  /** A check ran in each minute, the checks weighed what they saw, and none found anything. */
  private static void assertQuietChecks(Markets run, int minutes) {
    assertThat(run.checks)
        .hasSize(minutes)
        .anyMatch(check -> check.score() > 0)
        .allMatch(check -> check.findings().isEmpty());
  }
}
