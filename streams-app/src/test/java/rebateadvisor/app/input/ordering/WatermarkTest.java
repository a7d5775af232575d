package rebateadvisor.app.input.ordering;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class WatermarkTest {
  private final Watermark watermark = new Watermark();

  private long active(String partition, Long nanos, long millis) {
    return watermark.advance(new PartitionProgress(partition, 2, nanos, false, millis));
  }

  private long idle(String partition, Long nanos, long millis) {
    return watermark.advance(new PartitionProgress(partition, 2, nanos, true, millis));
  }

  @Test
  void isTheLeastTimeOnceEveryPartitionHasSpoken() {
    assertThat(active("a", 900L, 0)).isEqualTo(Watermark.NONE);
    assertThat(active("b", null, 0))
        .as("b has a backlog that it has not begun")
        .isEqualTo(Watermark.NONE);
    assertThat(active("b", 40L, 500)).isEqualTo(40);
    assertThat(active("b", 5_000L, 1_000)).isEqualTo(900);
  }

  @Test
  void passesOverAnIdlePartitionOnlyOnceItIsSeenIdleAfterwards() {
    idle("b", null, 10_000);
    assertThat(active("a", 900L, 10_100)).isEqualTo(Watermark.NONE);
    assertThat(idle("b", null, 10_500)).isEqualTo(Watermark.NONE);
    assertThat(active("a", 7_000L, 10_600)).isEqualTo(Watermark.NONE);
    assertThat(idle("b", null, 11_100)).isEqualTo(900);
  }

  @Test
  void aPartitionThatOnlyLookedIdleStillHoldsItBack() {
    idle("b", null, 10_000);
    active("a", 900L, 10_100);
    assertThat(active("b", 30L, 10_500)).isEqualTo(30);
  }

  @Test
  void reachesTheLastEventWhenAllFallSilent() {
    idle("a", 900L, 10_000);
    idle("b", 40L, 10_000);
    idle("a", 900L, 11_000);
    assertThat(idle("b", 40L, 11_000)).isEqualTo(900);
  }

  @Test
  void aPartitionIsIdleOnlyWhenBothCaughtUpAndQuietAndThenForgetsItsTime() {
    PartitionClock clock = new PartitionClock("a");
    clock.read(0);
    clock.saw(9_000, 10_000);
    assertThat(clock.progress(1, 1, 11_000, 11_000).idle()).isFalse();
    assertThat(clock.progress(1, 5, 60_000, 60_000).idle()).isFalse();
    assertThat(clock.progress(1, 1, 60_000, 60_000).idle()).isTrue();
    assertThat(clock.progress(1, 5, 61_000, 61_000).newestNanos()).isNull();
    clock.saw(7, 61_000);
    assertThat(clock.progress(1, 5, 61_000, 61_000).newestNanos()).isEqualTo(7);
  }
}
