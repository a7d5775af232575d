package rebateadvisor.precompute.feed;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Side;

class RecentFillIdsTest {
  @Test
  void anIdRepeatsOnlyOnItsOwnOptionAndSide() {
    RecentFillIds ids = new RecentFillIds();

    assertThat(
            Stream.of(
                    fill("A", Side.BID),
                    fill("A", Side.ASK),
                    fill("B", Side.BID),
                    fill("A", Side.BID))
                .map(fill -> ids.repeats(fill, 0)))
        .containsExactly(false, false, false, true);
  }

  @Test
  void anIdCountsOnceInAUtcDayAndEarlierDaysAreForgotten() {
    RecentFillIds ids = new RecentFillIds();
    long dayNanos = Duration.ofDays(1).toNanos();

    assertThat(ids.repeats(fill(1, "F1"), 0)).isFalse();
    assertThat(ids.repeats(fill(dayNanos, "F1"), dayNanos - 1)).isFalse();
    assertThat(ids.repeats(fill(dayNanos - 1, "F1"), dayNanos - 1)).isTrue();
    assertThat(ids.repeats(fill(dayNanos, "F2"), dayNanos)).isFalse();
    assertThat(ids.repeats(fill(dayNanos, "F1"), dayNanos)).isTrue();
    assertThat(ids.repeats(fill(1, "F1"), dayNanos)).isFalse();
  }

  @Test
  void theLast200000AreRemembered() {
    RecentFillIds ids = new RecentFillIds();
    IntStream.rangeClosed(0, 200_000).forEach(number -> ids.repeats(fill(0, "F" + number), 0));

    assertThat(ids.repeats(fill(0, "F1"), 0)).isTrue();
    assertThat(ids.repeats(fill(0, "F0"), 0)).isFalse();
  }

  private static Event.Fill fill(long tsNanos, String id) {
    return new Event.Fill(tsNanos, "MM1", "A", Side.BID, 1, 1, id);
  }

  private static Event.Fill fill(String symbol, Side side) {
    return new Event.Fill(0, "MM1", symbol, side, 1, 1, "F1");
  }
}
