package rebateadvisor.app.eventtime;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import rebateadvisor.app.Fixtures;
import rebateadvisor.app.formats.FormatFiles;
import rebateadvisor.app.input.SeenFills;
import rebateadvisor.app.state.MemoryBookStore;
import rebateadvisor.precompute.feed.RecentFillIds;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Side;

class SeenFillsTest {
  private static final RecentFillIds.Listener UNHEARD = new RecentFillIds.Listener() {};
  private final MemoryBookStore store = new MemoryBookStore();

  @Test
  void aRingOfVersion1ThatHasGoneRoundKeepsEveryId() {
    for (int number = 0; number < 12_345; number++) {
      store.put(
          "fill " + number % 10_000,
          ("\1\"19653|" + FormatFiles.CALL + "|bid|MM1|F" + number + "\"").getBytes(UTF_8));
    }
    store.put("fills", ("\1" + 12_345).getBytes(UTF_8));

    assertThat(open().admit(fill(0, "new"), 0, UNHEARD)).isNotNull();

    RecentFillIds restarted = open();
    assertThat(IntStream.range(2_345, 12_345))
        .allMatch(number -> restarted.admit(fill(0, "F" + number), 0, UNHEARD) == null);
    assertThat(restarted.admit(fill(0, "new"), 0, UNHEARD)).isNull();
  }

  @Test
  void theSampleOfVersion2OpensAndAPastDayLeavesTheStore() {
    store.entries.putAll(FormatFiles.entries("../2/fills.tsv"));
    RecentFillIds fills = open();
    assertThat(fills.admit(fill(0, "F8"), 0, UNHEARD)).isNull();

    assertThat(fills.admit(fill(86_400, "F8"), Fixtures.nanos(86_400), UNHEARD)).isNotNull();
    assertThat(store.entries).containsOnlyKeys("fills", "fill 9");

    fills.clear();
    assertThat(store.entries).isEmpty();
  }

  private static Event.Fill fill(double seconds, String id) {
    return new Event.Fill(Fixtures.nanos(seconds), "MM1", FormatFiles.CALL, Side.BID, 1, 1, id);
  }

  private RecentFillIds open() {
    return SeenFills.open(store, forgotten -> {});
  }
}
