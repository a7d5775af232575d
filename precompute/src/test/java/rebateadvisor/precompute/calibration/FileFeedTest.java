package rebateadvisor.precompute.calibration;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import rebateadvisor.precompute.marketdata.rows.RowTally;
import rebateadvisor.precompute.modelfile.ModelFile;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.market.TradingState;
import rebateadvisor.solver.model.Side;

class FileFeedTest {
  private static final String OPTION = "SPXW231024C04225000";
  private static final long OPEN_NANOS = 1_698_067_800_000_000_000L;
  private static final long HOUR_NANOS = 3_600_000_000_000L;

  private final FileFeed feed =
      new FileFeed(
          ModelFile.read(Path.of("../examples/spxw.yaml")).book(), Duration.ofSeconds(5), false);
  private final List<Event> counted = new ArrayList<>();

  private RowTally.Fate take(Event.OfOption event) {
    counted.clear();
    return feed.take(
        event,
        each -> {
          counted.add(each);
          return RowTally.Fate.USED;
        });
  }

  private static Event.Quote quote(long hours) {
    return new Event.Quote(
        OPEN_NANOS + hours * HOUR_NANOS, OPTION, 12_300_000_000L, 5, 12_340_000_000L, 5);
  }

  @Test
  void aCloseANightAndAPurgeEachEmptyHerQuote() {
    for (Event.OfOption end :
        List.of(
            new Event.CancelAll(OPEN_NANOS, "MM1", null),
            new Event.Status(OPEN_NANOS, OPTION, TradingState.CLOSED),
            quote(2))) {
      take(quote(0));
      take(new Event.MakerQuote(OPEN_NANOS, "MM1", OPTION, 12_310_000_000L, 1, 0, 0));
      take(end);
      assertThat(counted).contains(new Event.MakerQuote(end.tsNanos(), "MM1", OPTION, 0, 0, 0, 0));
    }
  }

  @Test
  void anExpiredOptionIsClosedAndASelfTradeIsNoFill() {
    assertThat(take(new Event.Fill(OPEN_NANOS, "MM1", OPTION, Side.BID, 1, 1, "F1", "MM1")))
        .isEqualTo(RowTally.Fate.SELF_TRADE);
    assertThat(counted).isEmpty();

    assertThat(take(quote(35))).isEqualTo(RowTally.Fate.EXPIRED);
    assertThat(counted)
        .containsExactly(new Event.Status(quote(35).tsNanos(), OPTION, TradingState.CLOSED));
  }
}
