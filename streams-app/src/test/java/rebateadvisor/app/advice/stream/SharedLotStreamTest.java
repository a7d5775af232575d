package rebateadvisor.app.advice.stream;

import static org.assertj.core.api.Assertions.assertThat;
import static rebateadvisor.app.Fixtures.CALL;
import static rebateadvisor.app.LotFixtures.bid;
import static rebateadvisor.app.LotFixtures.fill;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.TopologyTestDriver;
import org.apache.kafka.streams.state.KeyValueStore;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import rebateadvisor.app.Fixtures;
import rebateadvisor.app.LotFixtures;
import rebateadvisor.app.advice.Adviser;
import rebateadvisor.app.config.ServiceConfig;
import rebateadvisor.app.input.BookState;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.precompute.events.EventJson;
import rebateadvisor.solver.market.Event;

class SharedLotStreamTest {
  @TempDir Path directory;

  /** Starts the stream, sends the events, and gives each maker's last share of the bid. */
  private Map<String, Double> shares(Event... events) {
    try (AdviceStream stream =
        new AdviceStream(directory, LotFixtures.PER_SECOND, "ledger: {share: time}")) {
      TopologyTestDriver driver = stream.driver;
      for (Event event : events) {
        driver
            .createInputTopic(Topics.of(event), new StringSerializer(), new ByteArraySerializer())
            .pipeInput(EventJson.write(event));
      }
      KeyValueStore<String, byte[]> store = driver.getKeyValueStore(AdviceStore.NAME);
      BookState restored = new BookState();
      for (AdviceStore.Kept each : new AdviceStore(store).all()) {
        if (each.ofQueue()) {
          restored.queue().restore((Event.MakerQuote) each.event());
        } else {
          restored.apply(each.event());
        }
      }
      Map<String, Double> afterRestart = new HashMap<>();
      new Adviser(stream.served, restored, ServiceConfig.parse("ledger: {share: time}").ledger())
          .adviseAll(
              false, advice -> afterRestart.put(advice.key(), advice.quoting().bid().share()));
      Map<String, Double> shares = new HashMap<>();
      driver
          .createOutputTopic(Topics.ADVICE, new StringDeserializer(), new ByteArrayDeserializer())
          .readKeyValuesToList()
          .forEach(
              advice ->
                  shares.put(advice.key, Fixtures.json(advice.value).at("/bid/share").asDouble()));
      assertThat(afterRestart).isEqualTo(shares);
      return shares;
    }
  }

  @Test
  void adviceFollowsTheQueueThroughFillsAndKeepsItInItsStore() {
    Map<String, Double> shares =
        shares(
            Fixtures.quote(0, CALL, "1.00", "1.15"),
            Fixtures.position(0, "A", CALL, 0),
            Fixtures.position(0, "B", CALL, 0),
            bid(1, "A", "1.05", 20),
            bid(2, "B", "1.05", 10),
            bid(3, "A", "1.05", 12),
            fill(4, "A", 5));
    assertThat(shares).isEqualTo(Map.of("A|" + CALL, 0.7, "B|" + CALL, 0.3));
  }
}
