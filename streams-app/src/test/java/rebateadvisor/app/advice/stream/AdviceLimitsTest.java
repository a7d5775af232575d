package rebateadvisor.app.advice.stream;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.nio.file.Path;
import java.util.List;
import java.util.Properties;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.TestInputTopic;
import org.apache.kafka.streams.TopologyTestDriver;
import org.apache.kafka.streams.test.TestRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import rebateadvisor.app.Fixtures;
import rebateadvisor.app.config.ServiceConfig;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.app.models.catalog.Catalog;
import rebateadvisor.app.models.catalog.Routes;
import rebateadvisor.app.models.catalog.ServedBook;
import rebateadvisor.precompute.events.EventJson;

class AdviceLimitsTest {
  @Test
  void newNamesAndSymbolsDoNotGrowTheStore(@TempDir Path directory) {
    ServedBook served = Fixtures.served(Fixtures.MODEL, directory.resolve("tables"));
    Routes routes = new Routes();
    routes.add(served.book());
    Properties properties = new Properties();
    properties.put(StreamsConfig.STATE_DIR_CONFIG, directory.resolve("state").toString());
    try (Catalog catalog = new Catalog();
        TopologyTestDriver driver =
            new TopologyTestDriver(
                AdviceTopology.build(
                    routes,
                    catalog,
                    ServiceConfig.parse("max_makers_per_book: 2"),
                    new SimpleMeterRegistry()),
                properties)) {
      catalog.install(served);
      TestInputTopic<String, byte[]> makers =
          driver.createInputTopic(Topics.MAKERS, new StringSerializer(), new ByteArraySerializer());
      for (int number = 0; number < 30; number++) {
        makers.pipeInput(
            EventJson.write(Fixtures.position(0, "STRAY" + number, "SYMBOL" + number, 1)));
        makers.pipeInput(EventJson.write(Fixtures.position(0, "MM" + number, Fixtures.CALL, 1)));
      }
      makers.pipeInput(EventJson.write(Fixtures.position(1, "MM0", Fixtures.PUT, 1)));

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

  private static List<TestRecord<String, byte[]>> read(TopologyTestDriver driver, String topic) {
    return driver
        .createOutputTopic(topic, new StringDeserializer(), new ByteArrayDeserializer())
        .readRecordsToList();
  }
}
