package rebateadvisor.app.service;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntConsumer;
import org.junit.jupiter.api.Test;
import rebateadvisor.app.Fixtures;
import rebateadvisor.app.alert.Alert;
import rebateadvisor.app.input.MarketArrivals;
import rebateadvisor.app.ledger.LedgerStatus;
import rebateadvisor.precompute.events.Timestamps;

class LedgerWatchTest {
  private final MarketArrivals arrivals = new MarketArrivals();
  private final List<Alert> alerts = new ArrayList<>();
  private Instant now = Instant.ofEpochSecond(1_000);
  private LedgerStatus status;
  private boolean down;
  private final LedgerWatch watch =
      new LedgerWatch(
          arrivals,
          book -> Optional.ofNullable(status),
          () -> down,
          Optional::empty,
          new InstanceAlerts("host:1", alerts::add),
          Duration.ofSeconds(30),
          () -> now);

  @Test
  void aLedgerThatMovesOrHasNothingToDoRaisesNothing() {
    pass(
        100,
        second -> {
          arrive(second);
          if (second % 20 == 0) {
            reach(second - 7, null);
          }
        });
    reach(99, null);
    pass(100, second -> {});
    arrive(99);
    pass(100, second -> {});

    assertThat(alerts).isEmpty();
  }

  @Test
  void oneEventThatTheLedgerNeverReachesIsEnough() {
    reach(3, "the solve of model 12ab");
    arrive(10);
    pass(30, second -> {});
    assertThat(alerts).isEmpty();

    pass(100, second -> {});
    assertThat(alerts)
        .singleElement()
        .extracting(Alert::message)
        .asString()
        .contains("SPY", "stood at 2023-10-23T13:30:03Z", "waits for the solve of model 12ab");

    reach(10, null);
    pass(1, second -> {});
    assertThat(alerts)
        .extracting(Alert::state)
        .containsExactly(Alert.State.RAISED, Alert.State.CLEARED);
  }

  @Test
  void aFeedThatHasGoneBackInTimeStallsItToo() {
    reach(500, null);
    pass(35, this::arrive);

    assertThat(alerts)
        .singleElement()
        .extracting(Alert::message)
        .asString()
        .contains("they are late");
  }

  @Test
  void aStreamThatCannotStartIsToldBeforeAnyEvent() {
    down = true;
    pass(31, second -> {});

    assertThat(alerts).singleElement().extracting(Alert::key).isEqualTo("ledger_stalled||host:1");
  }

  private void pass(int seconds, IntConsumer each) {
    for (int second = 0; second < seconds; second++) {
      each.accept(second);
      watch.check();
      now = now.plusSeconds(1);
    }
  }

  private void arrive(int second) {
    arrivals.note("SPY", new MarketArrivals.Latest(Fixtures.nanos(second), now.toEpochMilli()));
  }

  private void reach(int second, String waitingFor) {
    status =
        new LedgerStatus(
            "SPY", Timestamps.format(Fixtures.nanos(second)), 0, null, Map.of(), waitingFor, null);
  }
}
