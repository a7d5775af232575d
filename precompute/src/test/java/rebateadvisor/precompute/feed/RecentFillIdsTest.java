package rebateadvisor.precompute.feed;

import static org.assertj.core.api.Assertions.assertThat;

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
                .map(ids::repeats))
        .containsExactly(false, false, false, true);
  }

  private static Event.Fill fill(String symbol, Side side) {
    return new Event.Fill(0, "MM1", symbol, side, 1, 1, "F1");
  }
}
