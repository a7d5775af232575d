package rebateadvisor.precompute.feed;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Side;

class RecentFillIdsTest {
  private static final RecentFillIds.Listener UNHEARD = new RecentFillIds.Listener() {};

  @Test
  void anIdRepeatsOnlyOnItsOwnOptionAndSide() {
    RecentFillIds ids = new RecentFillIds();

    assertThat(
            Stream.of(
                    fill("A", Side.BID),
                    fill("A", Side.ASK),
                    fill("B", Side.BID),
                    fill("A", Side.BID))
                .map(fill -> repeats(ids, fill, 0)))
        .containsExactly(false, false, false, true);
  }

  @Test
  void anIdCountsOnceWithinAnHourOfAUtcDayAndEarlierDaysAreForgotten() {
    RecentFillIds ids = new RecentFillIds();
    long dayNanos = Duration.ofDays(1).toNanos();

    assertThat(repeats(ids, fill(1, "F1"), 0)).isFalse();
    assertThat(repeats(ids, fill(1 + dayNanos / 24, "F1"), 0)).isTrue();
    assertThat(repeats(ids, fill(dayNanos - 2, "F1"), 0)).isFalse();
    assertThat(repeats(ids, fill(dayNanos, "F1"), dayNanos - 1)).isFalse();
    assertThat(repeats(ids, fill(dayNanos - 1, "F1"), dayNanos - 1)).isTrue();
    assertThat(repeats(ids, fill(dayNanos, "F2"), dayNanos)).isFalse();
    assertThat(repeats(ids, fill(dayNanos, "F1"), dayNanos)).isTrue();
    assertThat(repeats(ids, fill(1, "F1"), dayNanos)).isFalse();
  }

  @Test
  void theLast200000AreRemembered() {
    RecentFillIds ids = new RecentFillIds();
    IntStream.rangeClosed(0, 200_000).forEach(number -> repeats(ids, fill(0, "F" + number), 0));

    assertThat(repeats(ids, fill(0, "F1"), 0)).isTrue();
    assertThat(repeats(ids, fill(0, "F0"), 0)).isFalse();
  }

  private static Event.Fill fill(long tsNanos, String id) {
    return new Event.Fill(tsNanos, "MM1", "A", Side.BID, 1, 1, id);
  }

  private static Event.Fill fill(String symbol, Side side) {
    return new Event.Fill(0, "MM1", symbol, side, 1, 1, "F1");
  }

  private static boolean repeats(RecentFillIds ids, Event.Fill fill, long earliestNanos) {
    return ids.admit(fill, earliestNanos, UNHEARD) == null;
  }

  @Test
  void aBustCountsOnceAndMayComeBeforeItsFill() {
    RecentFillIds ids = new RecentFillIds();
    ids.admit(fill(1, "F1").withSize(20), 0, UNHEARD);
    Event.Bust correction = new Event.Bust(2, "MM1", "A", "F1", 5);

    assertThat(ids.lookUp(correction, 0, UNHEARD)).map(Event.Bust::bought).containsExactly(-15.0);
    assertThat(ids.lookUp(correction, 0, UNHEARD)).isEmpty();
    assertThat(ids.lookUp(new Event.Bust(3, "MM1", "A", "F2", 0), 0, UNHEARD)).isEmpty();
    assertThat(ids.admit(fill(2, "F2"), 0, UNHEARD)).isNull();
    assertThat(ids.bought("MM1", "A", 0, 9)).isEqualTo(5);
  }
}
