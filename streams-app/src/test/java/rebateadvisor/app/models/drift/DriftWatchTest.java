package rebateadvisor.app.models.drift;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static rebateadvisor.app.models.drift.Markets.AVERAGED;
import static rebateadvisor.app.models.drift.Markets.JOINT;
import static rebateadvisor.app.models.drift.Markets.MINUTE_NANOS;
import static rebateadvisor.app.models.drift.Markets.busier;
import static rebateadvisor.app.models.drift.Markets.model;

import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import rebateadvisor.app.config.DriftSettings;
import rebateadvisor.solver.calibration.MarketCounter;
import rebateadvisor.solver.design.Design;
import rebateadvisor.solver.design.RebateDesigner;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.InvalidInputException;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.Side;
import rebateadvisor.solver.model.SpreadJumps;
import rebateadvisor.solver.model.SpreadShares;
import rebateadvisor.solver.simulation.MarketSimulator;

class DriftWatchTest {
  private static Model candidate(DriftCheck check) {
    return requireNonNull(check.candidate());
  }

  @Test
  void namesTheOneCellThatMovedAndLeavesTheOthersNear() {
    Markets run =
        new Markets(
            JOINT, JOINT.replace("0.05], improve: [0.3, 0.2]", "0.05], improve: [0.3, 0.8]"), "");

    assertThat(run.run(15).waitingFor()).matches("evidence: \\d+ of 1200 usable seconds");
    DriftCheck check = run.runToCandidate();

    assertThat(check.findings().get(0))
        .matches("A improve fill rate, bid, 2 ticks: 0.2 to 0\\.[78]\\d* per s");
    assertThat(candidate(check).fillRate(new Cell(0, Side.BID, 2)).improvePerSecond())
        .isBetween(0.65, 0.9);
    assertThat(candidate(check).fillRate(new Cell(0, Side.ASK, 1)).improvePerSecond())
        .isBetween(0.23, 0.4);
    assertThat(candidate(check).book()).isEqualTo(model(JOINT).book());
  }

  @Test
  void aRateOfZeroIsRefutedByManyFillsButNotByAFew() {
    Markets run = new Markets(JOINT, JOINT.replace("[0.1, 0]", "[0.1, 0.02]"), "");

    assertThat(run.run(10).findings()).isEmpty();
    assertThat(run.runToCandidate().findings().get(0))
        .startsWith("A touch fill rate, ask, 2 ticks: 0 to ");
  }

  @Test
  void movedSpreadsKeepTheServedFillRates() {
    DriftCheck check =
        new Markets(JOINT, JOINT.replace("{\"2\": 1}", "{\"2\": 3}"), "").runToCandidate();

    assertThat(check.findings())
        .singleElement()
        .asString()
        .startsWith("A spread widening from 1 tick: 1 to ");
    assertThat(((SpreadJumps) candidate(check).spreads()).exitRates()[0]).isBetween(2.6, 3.3);
    assertThat(candidate(check).fillRates()).isEqualTo(model(JOINT).fillRates());
  }

  @Test
  void anAveragedBookFollowsItsShares() {
    Markets quiet = new Markets(AVERAGED, AVERAGED, "");
    quiet.run(390);
    DriftCheck check =
        new Markets(AVERAGED, AVERAGED.replace("[0.5, 0.5]", "[0.2, 0.8]"), "").runToCandidate();

    assertThat(quiet.checks).allMatch(each -> each.findings().isEmpty());
    assertThat(check.findings().get(0)).startsWith("A share of time at ");
    assertThat(((SpreadShares) candidate(check).spreads()).share(0, 2)).isBetween(0.73, 0.85);
  }

  @Test
  void badPrintsDoNothingButAGreekThatStandsIsFollowed() {
    Markets run = new Markets(JOINT, JOINT, "");
    run.run(5);
    run.print(0.9, 500.0);
    run.run(1);
    run.print(0.52, 10.5);
    run.print(1e300, Double.NaN);
    run.run(10);
    assertThat(run.checks).allMatch(check -> check.findings().isEmpty());

    run.print(0.6031, 12.0);

    DriftCheck check = run.runToCandidate();
    assertThat(check.findings()).containsExactly("A delta: 0.5 to 0.6", "A vega: 10 to 12");
    assertThat(check.candidate())
        .isEqualTo(
            model(JOINT.replace("delta: 0.5", "delta: 0.6").replace("vega: 10", "vega: 12")));
  }

  @Test
  void aDeltaThatAnOperatorSetsOutranksOlderPrints() {
    Markets run = new Markets(JOINT, JOINT, "");
    run.print(0.5, null);
    run.run(10);

    run.watch.served(model(JOINT.replace("delta: 0.5", "delta: 0.7")), run.nowNanos);

    assertThat(run.run(30).findings()).isEmpty();
  }

  @Test
  void followsThePrevailingTick() {
    String dearer = JOINT.replace("    tick: 0.05", "    tick: 0.1");

    DriftCheck check = new Markets(JOINT, dearer, "").runToCandidate();

    assertThat(check.findings()).containsExactly("A prevailing tick: 0.05 to 0.1");
    assertThat(check.candidate()).isEqualTo(model(dearer));
  }

  @Test
  void waitsOutTheCoolDown() {
    Markets run = new Markets(JOINT, JOINT, "");
    run.watch.served(model(JOINT), 0);
    run.print(0.7, null);

    assertThat(run.run(10).waitingFor()).isEqualTo("the cool-down: 300 s left");
    assertThat(run.runToCandidate().tsNanos()).isEqualTo(15 * MINUTE_NANOS);
  }

  @Test
  void refusedFillRatesNeedNewEvidence() {
    Markets run = new Markets(JOINT, busier(JOINT), "");
    long refusedNanos = run.runToCandidate().tsNanos();

    run.watch.refused(refusedNanos);

    assertThat(run.runToCandidate().tsNanos() - refusedNanos)
        .isGreaterThanOrEqualTo(20 * MINUTE_NANOS);
  }

  @Test
  void forgetsInUsableTimeButKeepsEnoughEvidence() {
    Markets run = new Markets(JOINT, JOINT, "{half_life_seconds: 600, min_evidence_seconds: 60}");
    double remembered = run.run(200).evidence().usedSeconds();
    int checks = run.checks.size();
    long mondayNanos = 3 * 24 * 60 * MINUTE_NANOS;

    new MarketSimulator(model(JOINT), 2, mondayNanos)
        .runUntil(mondayNanos + 3 * MINUTE_NANOS / 2, run::accept);

    assertThat(remembered).isCloseTo(60 / (1 - Math.pow(0.5, 0.1)), within(5.0));
    assertThat(run.checks).hasSize(checks + 2);
    assertThat(run.checks.get(checks + 1).evidence().usedSeconds())
        .isCloseTo(remembered, within(5.0));
    assertThat(new Markets(JOINT, JOINT, "half_life_seconds: 1").run(200).evidence().usedSeconds())
        .isBetween(2400.0, 2500.0);
  }

  @Test
  void takesAModelOfAnotherShape() {
    Markets run = new Markets(JOINT.replace("symbol: A", "symbol: Z"), busier(AVERAGED), "");
    run.run(30);

    run.watch.served(model(AVERAGED), run.nowNanos);

    assertThat(candidate(run.runToCandidate()).averaged()).isTrue();
  }

  @Test
  void aWatchReadBackGoesOnAsTheOneWritten() {
    for (String served : List.of(JOINT, AVERAGED)) {
      String truth =
          busier(served)
              .replace("{\"2\": 1}", "{\"2\": 3}")
              .replace("    tick: 0.05", "    tick: 0.1");
      Markets kept = new Markets(served, truth, "");
      Markets reread = new Markets(served, truth, "");
      for (int minute = 0; minute < 60; minute++) {
        boolean proposed = kept.run(1).candidate() != null;
        reread.run(1);
        kept.print(0.5 + minute / 100.0, null);
        reread.print(0.5 + minute / 100.0, null);
        reread.watch = read(reread.watch.toBytes(), served);
        if (proposed) {
          kept.watch.refused(kept.nowNanos);
          reread.watch.refused(kept.nowNanos);
        }
      }
      assertThat(reread.checks).isEqualTo(kept.checks).anyMatch(check -> check.candidate() != null);
    }
  }

  @Test
  void refusesBytesThatItCannotTrust() {
    byte[] bytes = new Markets(JOINT, JOINT, "").watch.toBytes();

    assertThatThrownBy(() -> read(bytes, AVERAGED))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("other options");
    assertThatThrownBy(() -> read(Arrays.copyOf(bytes, bytes.length - 2), JOINT))
        .hasMessageContaining("is damaged");
    bytes[0] = 9;
    assertThatThrownBy(() -> read(bytes, JOINT)).hasMessageContaining("has format 9");
  }

  @Test
  void refusesBadSettings() {
    assertThatThrownBy(() -> DriftSettings.parse("cooldown: 1"))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("cooldown");
    assertThatThrownBy(() -> DriftSettings.parse("false_alarms_per_day: 0"))
        .hasMessageContaining("false_alarms_per_day");
  }

  private static DriftWatch read(byte[] bytes, String served) {
    return DriftWatch.fromBytes(
        bytes, model(served), DriftSettings.defaults(), MarketCounter.DEFAULT_MAX_GAP);
  }

  @Test
  void aListedSeriesTakesItsOwnRatesOnceItHasTheCountsEvenIfNothingMoved() {
    String borrowed = JOINT.replace("    vega: 10\n", "    vega: 10\n    borrowed_rates: true\n");
    Markets run = new Markets(borrowed, JOINT, "");

    assertThat(run.run(19).candidate()).isNull();
    DriftCheck check = run.runToCandidate();

    assertThat(check.findings()).isEmpty();
    assertThat(check.tsNanos()).isLessThanOrEqualTo(21 * Markets.MINUTE_NANOS);
    assertThat(candidate(check).book()).isEqualTo(model(JOINT).book());
    assertThat(candidate(check).fillRate(new Cell(0, Side.BID, 1)).improvePerSecond())
        .isNotEqualTo(0.3)
        .isBetween(0.23, 0.37);
    Design served = RebateDesigner.design(model(borrowed), 1);
    assertThat(
            Promotion.judge(
                    served.model(),
                    served.schedule(),
                    RebateDesigner.design(model(JOINT), 1),
                    DriftSettings.defaults())
                .outcome())
        .isEqualTo(Verdict.Ruling.PROMOTE);
  }
}
