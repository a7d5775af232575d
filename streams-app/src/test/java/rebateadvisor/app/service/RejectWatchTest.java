package rebateadvisor.app.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import rebateadvisor.app.advice.stream.AdviceTopology;
import rebateadvisor.app.alert.Alert;

class RejectWatchTest {
  private final MeterRegistry registry = new SimpleMeterRegistry();
  private final List<Alert> told = new ArrayList<>();
  private final InstanceAlerts alerts = new InstanceAlerts("host:8080", told::add);
  private Instant now = Instant.EPOCH;
  private final RejectWatch watch = new RejectWatch(registry, 10, alerts, () -> now);

  private void reject(String reason, int records) {
    registry.counter(AdviceTopology.REJECTS_METRIC, "reason", reason).increment(records);
  }

  private void pass(int seconds) {
    for (int i = 0; i < seconds; i++) {
      now = now.plusSeconds(1);
      watch.check();
    }
  }

  @Test
  void staysQuietJustBelowTheThresholdHoweverLong() {
    for (int minute = 0; minute < 10; minute++) {
      reject("not_json", 9);
      pass(60);
    }
    assertThat(told).isEmpty();
  }

  @Test
  void namesTheCommonestReasonOfTheLastMinuteAndClearsAMinuteLater() {
    reject("empty", 9);
    pass(60);
    reject("empty", 3);
    reject("off_ladder", 7);
    pass(60);
    assertThat(told)
        .map(Alert::key, Alert::state)
        .containsExactly(tuple("rejects_rising||host:8080", Alert.State.RAISED));
    assertThat(told.get(0).message()).contains("minute: 10.", "off_ladder (7)");
    pass(1);
    assertThat(told).map(Alert::state).containsExactly(Alert.State.RAISED, Alert.State.CLEARED);
  }

  @Test
  void doesNotFlapAroundTheThreshold() {
    for (int records : new int[] {12, 8, 11, 5, 30}) {
      reject("future", records);
      pass(60);
    }
    assertThat(told).map(Alert::state).containsExactly(Alert.State.RAISED);
    reject("future", 4);
    pass(1);
    assertThat(told).map(Alert::state).containsExactly(Alert.State.RAISED, Alert.State.CLEARED);
  }
}
