package rebateadvisor.solver.exchange;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.math.BigDecimal;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import rebateadvisor.solver.design.Design;
import rebateadvisor.solver.design.RebateDesigner;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.DeltaRange;
import rebateadvisor.solver.model.ExistingSchedule;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.ModelSketch;
import rebateadvisor.solver.model.RebateTerms;
import rebateadvisor.solver.model.Regime;
import rebateadvisor.solver.model.ScheduleKind;
import rebateadvisor.solver.model.StationaryShares;

class AuditTest {
  private static Model with(Model model, ExistingSchedule.Per per, double touch, double improve) {
    RebateTerms terms = model.book().rebate();
    ExistingSchedule existing =
        new ExistingSchedule(per, Collections.nCopies(3, touch), Collections.nCopies(3, improve));
    return model.withBook(
        model
            .book()
            .withRebate(
                new RebateTerms(
                    terms.targetRates(), terms.margin(), terms.twoTick(), null, existing)));
  }

  @Test
  void aPerContractRebateCostsItsAmountOnEveryContractFilled() {
    Model model = with(new ModelSketch(3).build(), ExistingSchedule.Per.CONTRACT, 0.0025, 0.0025);
    Book own = model.book();
    Book book =
        new Book(
            own.name(),
            own.ladder(),
            3,
            own.options(),
            own.maker(),
            own.fees(),
            own.rebate(),
            own.numerics(),
            10,
            BigDecimal.valueOf(100));

    Performance existing = Audit.of(model.withBook(book), 1).existing();

    double contractsPerSecond = 10 * existing.fillsPerSecond();
    assertThat(contractsPerSecond).isPositive();
    assertThat(existing.rebatesPerSecond()).isCloseTo(0.25 * contractsPerSecond, within(1e-12));
  }

  /** With equal fill rates improving only costs her a tick on each fill, wherever she stands. */
  @ParameterizedTest
  @CsvSource({"0.024, false", "0.026, true", "0.04, true"})
  void theBreakEvenGapIsTheTickGivenAway(double gap, boolean holds) {
    Model model = PerformanceTest.threeNodes().build();
    double openSideSeconds = 3600 * (1 - StationaryShares.of(model).share(0, 1)) * 4 / 3;

    Audit audit = Audit.of(with(model, ExistingSchedule.Per.SECOND, 0.01, 0.01 + gap), 1);

    assertThat(audit.rows())
        .hasSize(8)
        .allSatisfy(
            row -> {
              assertThat(row.breakEvenGap()).isCloseTo(0.5 * ModelSketch.TICK, within(1e-12));
              assertThat(row.holds()).isEqualTo(holds);
              assertThat(row.response()).isEqualTo(holds ? Regime.IMPROVE : Regime.TOUCH);
            });
    assertThat(audit.offTargetShare()).isEqualTo(holds ? 0 : 1);
    assertThat(audit.overpaidPerHour())
        .isCloseTo(holds ? (gap - 0.025) * openSideSeconds : 0, withinPercentage(0.02));
    assertThat(audit.paidOffTargetPerHour())
        .isCloseTo(holds ? 0 : 0.01 * openSideSeconds, withinPercentage(0.02));
    assertThat(holds ? audit.failures() : audit.overpayments()).isEmpty();
  }

  @Test
  void aChargeDrivesAFreeMakerAwayAtEverySpreadOfTheBand() {
    Model charged = with(new ModelSketch(3).build(), ExistingSchedule.Per.SECOND, -1, -1);
    ScheduleKind kind =
        new ScheduleKind(
            false,
            null,
            ScheduleKind.Lift.NONE,
            new DeltaRange(BigDecimal.valueOf(-1), BigDecimal.ONE),
            true,
            List.of());
    Book book = charged.book().withRebate(charged.book().rebate().withKind(kind));

    Audit audit = Audit.of(charged.withBook(book), 1);

    assertThat(audit.existing().fillsPerSecond()).isZero();
    assertThat(audit.failures())
        .hasSize(book.cellCount())
        .flatExtracting(Finding::deltas)
        .allSatisfy(
            range -> {
              assertThat(range.from()).isEqualByComparingTo("-1");
              assertThat(range.to()).isEqualByComparingTo("1");
            });
  }

  @Test
  void findingsNameExactlyTheRowsThatVerificationRejects() {
    Model model = with(new ModelSketch(3).build(), ExistingSchedule.Per.CONTRACT, 0.01, 0.04);
    ExistingSchedule existing = requireNonNull(model.book().rebate().existing());
    Design verified =
        RebateDesigner.verify(
            RebateDesigner.bounds(model, 1),
            (cell, node, regime) -> existing.rebatePerSecond(model, cell, regime),
            1);

    Audit audit = Audit.of(model, 1);

    List<Finding> failures = audit.failures();
    assertThat(audit.failingRows()).isPositive().isLessThan(audit.rows().size());
    for (AuditRow row : audit.rows()) {
      BigDecimal delta = verified.grid().delta(row.node());
      boolean named =
          failures.stream()
              .filter(finding -> finding.cell().equals(row.cell()))
              .flatMap(finding -> finding.deltas().stream())
              .anyMatch(
                  range -> range.from().compareTo(delta) <= 0 && delta.compareTo(range.to()) <= 0);
      assertThat(named).isEqualTo(!requireNonNull(verified.row(row.cell(), row.node())).verified());
    }
    assertThat(audit.existing()).isEqualTo(Performance.of(verified));
  }
}
