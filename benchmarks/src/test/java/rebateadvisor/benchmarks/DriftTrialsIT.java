package rebateadvisor.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import rebateadvisor.precompute.modelfile.ModelFile;
import rebateadvisor.solver.design.Design;
import rebateadvisor.solver.design.RebateDesigner;
import rebateadvisor.solver.model.Model;

/** What docs/project/studies.md promises of the default settings. */
class DriftTrialsIT {
  private static final DriftTrials BUSY = trials("busy-share.yaml");

  private static DriftTrials trials(String example) {
    return new DriftTrials(ModelFile.read(Path.of("..", "examples", example)));
  }

  @Test
  void atMostOneQuietDayInTwentyRaisesAnAlarmOrPromotes() {
    DriftTrials.QuietDays days = BUSY.quietDays(40);

    assertThat(days.alarmed()).isLessThanOrEqualTo(2);
    assertThat(days.promoted()).isLessThanOrEqualTo(2);
  }

  @Test
  void doubledFillRatesGiveANearerModelWithinHalfAnHour() {
    Model truth = BUSY.withFillsTimes(2);
    Design right = RebateDesigner.design(truth, 1);
    double before = DriftTrials.mfrError(BUSY.served(), right);

    assertThat(BUSY.follow(truth, 20))
        .filteredOn(
            run -> run.minutes() <= 30 && DriftTrials.mfrError(run.design(), right) < before / 2)
        .hasSizeGreaterThanOrEqualTo(19);
  }

  @Test
  void halvedFillRatesAreFollowedToo() {
    assertThat(BUSY.follow(BUSY.withFillsTimes(0.5), 5))
        .hasSize(5)
        .allMatch(run -> run.minutes() <= 60);
  }

  @Test
  void aChangeOfATenthIsNotChased() {
    assertThat(BUSY.follow(BUSY.withFillsTimes(1.1), 5)).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"busy-share.yaml, 0.10", "busy-share.yaml, -0.10", "spxw.yaml, 0.10"})
  void aMovedDeltaIsFollowedWithinTheCoolDownAndNothingElseChanges(
      String example, BigDecimal change) {
    DriftTrials trials = trials(example);
    Model truth = trials.withFirstDeltaMovedBy(change);

    List<DriftTrials.Followed> runs = trials.follow(truth, 1);

    assertThat(runs).hasSize(1);
    assertThat(runs.get(0).minutes()).isLessThan(15);
    assertThat(runs.get(0).design().model()).isEqualTo(truth);
  }
}
