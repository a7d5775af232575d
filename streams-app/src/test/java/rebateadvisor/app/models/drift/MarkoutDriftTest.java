package rebateadvisor.app.models.drift;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.function.Function;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import rebateadvisor.app.Fixtures;
import rebateadvisor.app.config.DriftSettings;
import rebateadvisor.app.formats.FormatFiles;
import rebateadvisor.solver.calibration.MarketCounter;
import rebateadvisor.solver.design.Design;
import rebateadvisor.solver.design.RebateDesigner;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.Regime;
import rebateadvisor.solver.model.Side;

class MarkoutDriftTest {
  private static final String SERVED = Fixtures.PAYABLE_MODEL;
  private static final String TOXIC = Fixtures.payable("0.15");
  private static final Cell CELL = new Cell(0, Side.BID, 2);

  @Test
  void aMarketThatTurnsToxicAtTheSameFillRatesIsNoticedAndPromoted() {
    DriftCheck check = new Markets(SERVED, TOXIC, "").runToCandidate();
    Design served = Fixtures.design(SERVED);
    Design candidate = RebateDesigner.design(check.candidate(), 1);

    Verdict verdict =
        Promotion.judge(served.model(), served.schedule(), candidate, DriftSettings.defaults());

    assertThat(check.findings())
        .allMatch(finding -> finding.matches(".*adverse selection.*: 1 to [\\d.]+ ticks a fill"))
        .isNotEmpty();
    assertThat(check.tsNanos()).isLessThan(45 * Markets.MINUTE_NANOS);
    assertThat(check.candidate().fillRates()).isEqualTo(served.model().fillRates());
    assertThat(check.candidate().lossPerFill(CELL, Regime.IMPROVE)).isBetween(0.11, 0.19);
    assertThat(verdict.outcome()).isEqualTo(Verdict.Ruling.PROMOTE);
    assertThat(candidate.whyNotPayable()).isEmpty();
  }

  @Test
  void aRatePerContractFollowsTheLossesAndAFarDearerOneNeedsApproval() {
    String perContract =
        SERVED
            .replace("payable: true", "payable: true, per: contract")
            .replace(
                "tick: 0.05\n    adverse", "tick: 0.05\n    top_spread_ticks: 3.5\n    adverse");
    Design served = Fixtures.design(perContract);
    Design candidate =
        RebateDesigner.design(new Markets(perContract, TOXIC, "").runToCandidate().candidate(), 1);
    Function<String, Verdict> judge =
        settings ->
            Promotion.judge(
                served.model(), served.schedule(), candidate, DriftSettings.parse(settings));

    assertThat(candidate.model().book().options())
        .allMatch(option -> option.topSpreadTicks() != null);
    assertThat(candidate.schedule().rebatePerContract(new Cell(0, Side.BID, 3), Regime.IMPROVE))
        .isGreaterThan(
            0.05 + served.schedule().rebatePerContract(new Cell(0, Side.BID, 3), Regime.IMPROVE));
    assertThat(judge.apply("").outcome()).isEqualTo(Verdict.Ruling.PROMOTE);
    assertThat(judge.apply("").deviationGainPerHour()).isPositive();
    assertThat(judge.apply("approval_above_multiple: 1.5").outcome())
        .isEqualTo(Verdict.Ruling.NEEDS_APPROVAL);
    assertThat(
            Promotion.judge(served.model(), served.schedule(), served, DriftSettings.defaults())
                .outcome())
        .isEqualTo(Verdict.Ruling.REFUSE);
  }

  @Test
  void aBusierMarketIsPromotedForTheCapOnContractsWhateverItsRates() {
    String perContract = SERVED.replace("payable: true", "payable: true, per: contract");
    Design served = Fixtures.design(perContract);

    Verdict verdict =
        Promotion.judge(
            served.model(),
            served.schedule(),
            Fixtures.design(perContract.replace("[0.1, 0.08, 0.05]", "[0.2, 0.16, 0.1]")),
            DriftSettings.parse("min_loss_per_hour: 1e9"));

    assertThat(verdict.outcome()).isEqualTo(Verdict.Ruling.PROMOTE);
    assertThat(verdict.reason()).contains("cap the paid contracts");
  }

  @Test
  void newCountsEndTheHoldOnRebates() {
    String held =
        SERVED.replace(
            "    adverse_selection:",
            "    held_rates: {per: second, lines: []}\n    adverse_selection:");

    assertThat(Markets.model(held).book().options())
        .allMatch(option -> option.listing().held() != null);
    assertThat(new Markets(held, TOXIC, "").runToCandidate().candidate().book().options())
        .allMatch(option -> option.listing().held() == null);
  }

  @Test
  void aMarketThatCalmsIsNoticedToo() {
    assertThat(
            new Markets(TOXIC, SERVED, "")
                .runToCandidate()
                .candidate()
                .lossPerFill(CELL, Regime.IMPROVE))
        .isBetween(0.03, 0.08);
  }

  @Test
  @Tag("slow")
  void anUnchangedMarketRaisesNothingInTenDays() {
    for (long seed = 0; seed < 10; seed++) {
      Markets run = new Markets(Markets.model(SERVED), Markets.model(SERVED), seed, 0.5);
      run.run(390);

      assertThat(run.checks).hasSizeGreaterThan(380).allMatch(check -> check.findings().isEmpty());
    }
  }

  @Test
  void newFillRatesKeepTheServedLosses() {
    DriftCheck check =
        new Markets(SERVED, SERVED.replace("[0.1, 0.08, 0.05]", "[0.3, 0.24, 0.15]"), "")
            .runToCandidate();

    assertThat(check.candidate().fillRate(CELL).improvePerSecond()).isGreaterThan(0.16);
    assertThat(check.candidate().adverseSelection())
        .isEqualTo(Markets.model(SERVED).adverseSelection());
  }

  @Test
  void aCandidateThatIsNotPayableIsRefusedHoweverWrongTheServedScheduleIs() {
    // With no lift, the touch is charged once the gap exceeds what keeps her quoting.
    String terms =
        "{payable: true, lift: none, free_to_quote: false, target_rate: [0.03, 0.03, 0.03]}";
    Design served =
        Fixtures.design(
            SERVED
                .replace("{payable: true}", terms)
                .replace("running_penalty: 0.05", "running_penalty: 0.01")
                .replace("terminal_penalty: 0.1", "terminal_penalty: 0.01"));
    Design candidate =
        RebateDesigner.design(
            served
                .model()
                .withAdverseSelection(Markets.model(Fixtures.payable("0.9")).adverseSelection()),
            1);

    Verdict verdict =
        Promotion.judge(served.model(), served.schedule(), candidate, DriftSettings.defaults());

    assertThat(served.whyNotPayable()).isEmpty();
    assertThat(verdict.outcome()).isEqualTo(Verdict.Ruling.REFUSE);
    assertThat(verdict.reason()).contains("not payable", "it charges her");
  }

  /** The sample is what {@link #halfWay} wrote when mark-outs were first stored. */
  @Test
  void aStoredWatchGoesOnAsOneThatNeverStopped() {
    DriftCheck unbroken = halfWay().runToCandidate();
    Markets restarted = halfWay();
    restarted.watch =
        DriftWatch.fromBytes(
            FormatFiles.entries("../2/drift.tsv").get("with mark-outs"),
            Markets.model(SERVED),
            DriftSettings.defaults(),
            MarketCounter.DEFAULT_MAX_GAP);

    assertThat(restarted.runToCandidate()).isEqualTo(unbroken);
  }

  static Markets halfWay() {
    Markets run = new Markets(SERVED, TOXIC, "");
    assertThat(run.run(22).findings()).isNotEmpty();
    return run;
  }
}
