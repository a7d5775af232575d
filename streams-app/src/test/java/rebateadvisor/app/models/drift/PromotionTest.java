package rebateadvisor.app.models.drift;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static rebateadvisor.app.Fixtures.design;
import static rebateadvisor.app.models.drift.Markets.JOINT;
import static rebateadvisor.app.models.drift.Markets.busier;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import rebateadvisor.app.Fixtures;
import rebateadvisor.app.config.DriftSettings;
import rebateadvisor.precompute.tables.TableSchedule;
import rebateadvisor.precompute.tables.Tables;
import rebateadvisor.solver.design.Design;
import rebateadvisor.solver.design.RebateDesigner;
import rebateadvisor.solver.scheme.Schedule;

class PromotionTest {
  /**
   * With no penalty and a limit out of reach a fill changes no value, so each MFR is λ(touch) ×
   * tick.
   */
  private static final String CAREFREE =
      JOINT
          .replace(
              "limit: 3, running_penalty: 0.01, terminal_penalty: 0.01",
              "limit: 500, running_penalty: 0, terminal_penalty: 0")
          .replaceAll("  vega: \\{.*\n", "")
          .replace("spread_levels: 2", "spread_levels: 2\nlot_size: 2\nmultiplier: 100");

  private static Verdict judge(String served, String candidate, String settings) {
    Design old = design(served);
    return Promotion.judge(
        old.model(), old.schedule(), design(candidate), DriftSettings.parse(settings));
  }

  @Test
  void moneyMatchesTheClosedForm() {
    String doubled = CAREFREE.replace("[0.1, 0.05]", "[0.1, 0.1]");
    double perHour = 0.05 * 0.05 * 0.5 * 3600 * 2 * 100;

    Verdict up = judge(CAREFREE, doubled, "");
    Verdict down = judge(doubled, CAREFREE, "");

    assertThat(up.deviationGainPerHour()).isCloseTo(perHour, within(1.0));
    assertThat(up.overpaidPerHour()).isCloseTo(0, within(1e-6));
    assertThat(down.overpaidPerHour()).isCloseTo(perHour, within(1.0));
    assertThat(down.deviationGainPerHour()).isZero();
    assertThat(up.thresholdPerHour())
        .isCloseTo(0.08 * 0.01 * 0.5 * 2 * 3600 * 2 * 100, within(1e-6));
  }

  @Test
  void moneyDecidesBetweenRefusalPromotionAndApproval() {
    String doubled = CAREFREE.replace("[0.1, 0.05]", "[0.1, 0.1]");

    assertThat(judge(CAREFREE, doubled, "min_loss_per_hour: 910").outcome())
        .isEqualTo(Verdict.Ruling.REFUSE);
    assertThat(
            judge(CAREFREE, doubled, "{min_loss_per_hour: 890, approval_above_per_hour: 910}")
                .outcome())
        .isEqualTo(Verdict.Ruling.PROMOTE);
    assertThat(judge(CAREFREE, doubled, "approval_above_per_hour: 890").outcome())
        .isEqualTo(Verdict.Ruling.NEEDS_APPROVAL);
  }

  @Test
  void theServedModelCostsNothingWhateverTheMakerIsLike() {
    for (String model :
        List.of(
            JOINT,
            Markets.AVERAGED,
            JOINT.replace("take_rate: 1", "take_rate: instant"),
            JOINT.replaceAll("\\[0\\.[13], [0-9.]+]", "[0, 0]"),
            Fixtures.MODEL)) {
      Verdict verdict = judge(model, model, "min_loss_per_hour: 0");

      assertThat(verdict.deviationGainPerHour() + verdict.overpaidPerHour()).isZero();
      assertThat(verdict.outcome()).isEqualTo(Verdict.Ruling.REFUSE);
    }
  }

  @Test
  void aCandidateThatDoesNotVerifyIsRefused() {
    Design served = design(JOINT);
    Design unheld =
        RebateDesigner.verify(
            RebateDesigner.bounds(Markets.model(busier(JOINT)), 1), Schedule.UNPAID, 1);

    Verdict verdict =
        Promotion.judge(
            served.model(), served.schedule(), unheld, DriftSettings.parse("min_loss_per_hour: 0"));

    assertThat(verdict.outcome()).isEqualTo(Verdict.Ruling.REFUSE);
    assertThat(verdict.reason()).contains("does not verify");
  }

  @Test
  void tablesGiveTheVerdictOfTheirDesignOnAnotherGrid(@TempDir Path directory) {
    String moved = JOINT.replace("delta: 0.5", "delta: 0.7");

    try (Tables tables = Tables.open(Fixtures.tables(JOINT, directory))) {
      Verdict verdict =
          Promotion.judge(
              tables.model(), new TableSchedule(tables), design(moved), DriftSettings.defaults());

      assertThat(verdict).isEqualTo(judge(JOINT, moved, ""));
      assertThat(verdict.outcome()).isEqualTo(Verdict.Ruling.PROMOTE);
    }
  }
}
