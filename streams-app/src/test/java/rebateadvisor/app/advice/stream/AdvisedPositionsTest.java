package rebateadvisor.app.advice.stream;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import rebateadvisor.app.Fixtures;
import rebateadvisor.app.state.MemoryBookStore;
import rebateadvisor.precompute.feed.RecentFillIds;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Side;

class AdvisedPositionsTest {
  @Test
  void aClearingPositionSentAgainDaysLaterWipesOutNoFill() {
    AdvisedPositions positions = new AdvisedPositions(new MemoryBookStore(), base -> {});
    Event.Position cleared = new Event.Position(Fixtures.nanos(0), "MM1", Fixtures.CALL, 0, true);
    Event.Position held = positions.accept(cleared, null);
    for (int day = 0; day < 2; day++) {
      Event.Fill fill =
          new Event.Fill(
              Fixtures.nanos(10 + 86_400 * day),
              "MM1",
              Fixtures.CALL,
              Side.BID,
              Fixtures.price("1.05"),
              3,
              "F1");
      held =
          positions.accept(
              positions.fills.admit(fill, fill.tsNanos(), new RecentFillIds.Listener() {}), held);
    }

    assertThat(positions.accept(cleared, held).quantity()).isEqualTo(6);
  }
}
