package rebateadvisor.app.advice.stream;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.UUID;
import java.util.stream.Collectors;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.TestInputTopic;
import org.apache.kafka.streams.TopologyTestDriver;
import org.apache.kafka.streams.test.TestRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import rebateadvisor.app.Fixtures;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.precompute.events.EventJson;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Side;

class AdviceBacklogTest {
  private static final Instant NOW = AdviceStream.NOW;

  @TempDir Path directory;

  private record Written(
      List<TestRecord<String, String>> advice, List<TestRecord<String, String>> rejects) {
    Map<String, String> last() {
      return advice.stream()
          .collect(Collectors.toMap(TestRecord::key, TestRecord::value, (older, newer) -> newer));
    }
  }

  private Written run(List<String> makers, List<String> market, Instant sent) {
    Path own = directory.resolve(UUID.randomUUID().toString());
    try (AdviceStream stream =
        new AdviceStream(own, Fixtures.MODEL, "ledger: {positions: fills}")) {
      TopologyTestDriver driver = stream.driver;
      for (String topic : List.of(Topics.MAKERS, Topics.MARKET)) {
        TestInputTopic<String, String> input =
            driver.createInputTopic(topic, new StringSerializer(), new StringSerializer());
        (topic.equals(Topics.MAKERS) ? makers : market)
            .forEach(record -> input.pipeInput(record, sent));
      }
      driver.advanceWallClockTime(Duration.ofMillis(300));
      return new Written(read(driver, Topics.ADVICE), read(driver, Topics.REJECTS));
    }
  }

  private static List<TestRecord<String, String>> read(TopologyTestDriver driver, String topic) {
    return driver
        .createOutputTopic(topic, new StringDeserializer(), new StringDeserializer())
        .readRecordsToList();
  }

  @Test
  void aBacklogEndsInTheSameAdviceWithFewerRecordsAndSoDoesABundle() {
    SplittableRandom random = new SplittableRandom(25);
    List<String> asks = List.of("1.05", "1.10", "1.15", "1.20");
    List<String> market = new ArrayList<>();
    for (int second = 0; second < 1_000; second++) {
      // Now and then the market is locked, which withdraws the advice.
      String ask = random.nextInt(100) == 0 ? "1.00" : asks.get(random.nextInt(asks.size()));
      market.add(
          EventJson.text(
              Fixtures.quote(
                  second, random.nextBoolean() ? Fixtures.CALL : Fixtures.PUT, "1.00", ask)));
    }
    // Two fills with no id, which in one record must still count as two.
    String fill =
        EventJson.text(
            new Event.Fill(
                Fixtures.nanos(0),
                "MM1",
                Fixtures.CALL,
                Side.BID,
                Fixtures.price("1.00"),
                1,
                null));

    Written prompt = run(List.of(fill, fill), market, NOW);
    Written backlog = run(List.of(fill, fill), market, NOW.minusSeconds(5));
    Written bundled =
        run(List.of(fill + "\n" + fill), List.of(String.join("\n", market)), NOW.minusSeconds(5));

    assertThat(prompt.advice).hasSizeGreaterThan(700);
    assertThat(backlog.advice).hasSizeLessThan(prompt.advice.size() / 5);
    assertThat(prompt.last()).hasSize(2).isEqualTo(backlog.last()).isEqualTo(bundled.last());
  }

  @Test
  void aBadLineIsRejectedAlone() {
    String position = EventJson.text(Fixtures.position(0, "MM1", Fixtures.CALL, 1));

    Written written = run(List.of("junk\n" + position + "\n{}"), List.of(), NOW);

    assertThat(written.last()).hasSize(2);
    assertThat(written.rejects)
        .map(
            reject ->
                new String(reject.headers().lastHeader("line").value(), UTF_8)
                    + " "
                    + reject.value())
        .containsExactly("1 junk", "3 {}");
  }
}
