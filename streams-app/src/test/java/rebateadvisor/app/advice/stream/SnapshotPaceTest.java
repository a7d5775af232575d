package rebateadvisor.app.advice.stream;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class SnapshotPaceTest {
  private final SnapshotPace pace = new SnapshotPace();

  @Test
  void aChangeWaitsHalfASecondAndSilenceGetsAHeartbeat() {
    pace.written(10_000, 2_000);
    assertThat(pace.due(14_000)).isFalse();
    assertThat(pace.due(15_000)).isTrue();
    pace.changed();
    assertThat(pace.due(10_250)).isFalse();
    assertThat(pace.due(10_500)).isTrue();
  }

  @Test
  void aLargeSnapshotWaitsLonger() {
    pace.written(10_000, 3_000_000);
    pace.changed();
    assertThat(pace.due(12_900)).isFalse();
    assertThat(pace.due(13_000)).isTrue();
  }
}
