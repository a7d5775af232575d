package rebateadvisor.app.input.ordering;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class WatermarkTest {
  private final Watermark watermark = new Watermark();

  private final BookWatermark book = new BookWatermark();
  private long latestNanos = 1_000_000;

  private long active(String partition, Long nanos, long millis) {
    return report(new PartitionProgress(partition, 2, nanos, false, millis));
  }

  private long idle(String partition, long millis) {
    return report(new PartitionProgress(partition, 2, null, true, millis));
  }

  private long report(PartitionProgress progress) {
    watermark.note(progress);
    book.advance(watermark.report(progress.wallMillis()), latestNanos, latestNanos);
    return book.marketNanos();
  }

  @Test
  void isTheLeastTimeOnceEveryPartitionHasSpoken() {
    assertThat(active("a", 900L, 100)).isZero();
    assertThat(active("b", null, 100)).as("b has a backlog that it has not begun").isZero();
    assertThat(book.heldBy()).isEqualTo("b");
    assertThat(active("b", 40L, 500)).isEqualTo(40);
    assertThat(active("b", 5_000L, 1_000)).isEqualTo(900);
  }

  @Test
  void passesOverAnIdlePartitionOnlyOnceItIsSeenIdleAfterwards() {
    latestNanos = 0;
    idle("b", 10_000);
    latestNanos = 900;
    assertThat(active("a", 900L, 10_100)).isZero();
    assertThat(idle("b", 10_500)).isZero();
    latestNanos = 7_000;
    assertThat(active("a", 7_000L, 10_600)).isZero();
    assertThat(idle("b", 11_100)).isEqualTo(900);
  }

  @Test
  void aPartitionThatOnlyLookedIdleStillHoldsItBack() {
    idle("b", 10_000);
    active("a", 900L, 10_100);
    assertThat(active("b", 30L, 10_500)).isEqualTo(30);
  }

  @Test
  void reachesTheLastEventWhenAllAreSilentThoughNoneHasBeenReadSinceTheStart() {
    idle("a", 10_000);
    idle("b", 10_000);
    assertThat(idle("a", 11_000)).isZero();
    assertThat(idle("b", 11_000)).isEqualTo(latestNanos);
  }

  @Test
  void namesAPartitionThatHasStoppedReporting() {
    idle("b", 10_000);
    active("a", 900L, 20_000);
    assertThat(book.heldBy()).isEqualTo("b");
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

  @Test
  void aStrayStampDoesNotMoveAPartitionsTime() {
    PartitionClock clock = new PartitionClock("a");
    List<Long> reached = new ArrayList<>();
    for (long nanos : new long[] {1, 2, 3, 4, 90, 5, 6, 7, 8}) {
      clock.saw(nanos, 0);
      reached.add(clock.progress(1, 9, 0, 0).newestNanos());
    }

    assertThat(reached).containsExactly(1L, 1L, 1L, 2L, 3L, 4L, 5L, 5L, 6L);
  }
}
