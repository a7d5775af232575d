package rebateadvisor.app.advice.stream;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.TestInputTopic;
import org.apache.kafka.streams.TopologyTestDriver;
import org.apache.kafka.streams.test.TestRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import rebateadvisor.app.Fixtures;
import rebateadvisor.app.input.MakerAdmission;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.precompute.events.EventJson;
import rebateadvisor.solver.market.Event;

class AdviceLimitsTest {
  @Test
  void newNamesAndSymbolsDoNotGrowTheStore(@TempDir Path directory) {
    try (AdviceStream stream =
        new AdviceStream(directory, Fixtures.MODEL, "max_makers_per_book: 2")) {
      TopologyTestDriver driver = stream.driver;
      TestInputTopic<String, byte[]> makers =
          driver.createInputTopic(Topics.MAKERS, new StringSerializer(), new ByteArraySerializer());
      for (int number = 0; number < 30; number++) {
        makers.pipeInput(
            EventJson.write(Fixtures.position(0, "STRAY" + number, "SYMBOL" + number, 1)));
        makers.pipeInput(EventJson.write(Fixtures.position(0, "MM" + number, Fixtures.CALL, 1)));
      }
      makers.pipeInput(EventJson.write(Fixtures.position(1, "MM0", Fixtures.PUT, 1)));
      // No ledger ever says who has a place.
      driver.advanceWallClockTime(Duration.ofSeconds(31));

      assertThat(new AdviceStore(driver.getKeyValueStore(AdviceStore.NAME)).all()).hasSize(3);
      assertThat(
              read(driver, Topics.ADVICE).stream()
                  .map(advice -> advice.key().split("\\|", 2)[0])
                  .distinct())
          .containsExactly("MM0", "MM1");
      List<TestRecord<String, byte[]>> rejects = read(driver, Topics.REJECTS);
      assertThat(rejects).hasSize(28);
      assertThat(EventJson.parse(rejects.get(0).value()))
          .isEqualTo(Fixtures.position(0, "MM2", Fixtures.CALL, 1));
      assertThat(rejects.get(0).headers().lastHeader("reason").value())
          .asString(UTF_8)
          .isEqualTo("too_many_makers");
    }
  }

  @Test
  void adviceKeepsToTheMakersWhomTheLedgerAdmitted(@TempDir Path directory) {
    Map<String, MakerAdmission> decided = new HashMap<>();
    try (AdviceStream stream =
        new AdviceStream(directory, Fixtures.MODEL, "max_makers_per_book: 2", decided::get)) {
      TopologyTestDriver driver = stream.driver;
      TestInputTopic<String, byte[]> makers =
          driver.createInputTopic(Topics.MAKERS, new StringSerializer(), new ByteArraySerializer());
      List.of("PAID", "UNPAID", "QUOTER")
          .forEach(
              maker ->
                  makers.pipeInput(EventJson.write(Fixtures.position(0, maker, Fixtures.CALL, 1))));

      String book = stream.served.book().name();
      decided.put(book, new MakerAdmission(book, Set.of("PAID", "QUOTER")));
      driver.advanceWallClockTime(Duration.ofSeconds(1));
      makers.pipeInput(EventJson.write(Fixtures.position(1, "UNPAID", Fixtures.CALL, 2)));

      Map<String, String> statusByKey = new HashMap<>();
      read(driver, Topics.ADVICE)
          .forEach(
              advice ->
                  statusByKey.put(
                      advice.key(), Fixtures.json(advice.value()).get("status").asText()));
      assertThat(statusByKey)
          .hasSize(6)
          .allSatisfy(
              (key, status) ->
                  assertThat(status).isEqualTo(key.startsWith("UNPAID") ? "retired" : "no_quote"));
      assertThat(
              read(driver, Topics.REJECTS).stream().map(reject -> EventJson.parse(reject.value())))
          .containsExactly(Fixtures.position(1, "UNPAID", Fixtures.CALL, 2));
      assertThat(
              new AdviceStore(driver.getKeyValueStore(AdviceStore.NAME))
                  .all().stream().map(kept -> ((Event.OfMaker) kept.event()).maker()))
          .containsExactly("PAID", "QUOTER");
    }
  }

  private static List<TestRecord<String, byte[]>> read(TopologyTestDriver driver, String topic) {
    return driver
        .createOutputTopic(topic, new StringDeserializer(), new ByteArrayDeserializer())
        .readRecordsToList();
  }
}
