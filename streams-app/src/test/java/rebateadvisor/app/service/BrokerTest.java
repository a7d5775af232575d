package rebateadvisor.app.service;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.function.Predicate;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;
import rebateadvisor.app.TopicReader;
import rebateadvisor.app.broker.Cluster;
import rebateadvisor.app.broker.EmbeddedKafka;
import rebateadvisor.app.broker.EventSender;
import rebateadvisor.solver.market.Event;

/** Gives each test a real broker of its own. */
abstract class BrokerTest {
  @TempDir Path directory;
  final Teardown teardown = new Teardown();
  EmbeddedKafka kafka;
  Cluster cluster;
  EventSender sender;

  @BeforeEach
  void startBroker() throws IOException {
    kafka = EmbeddedKafka.start(0, directory.resolve("kafka"));
    teardown.add(() -> kafka.close());
    cluster = new Cluster(kafka.bootstrap(), Map.of());
    sender = teardown.add(new EventSender(cluster));
  }

  @AfterEach
  void stop() {
    teardown.close();
  }

  TopicReader read(String topic) {
    return teardown.add(new TopicReader(cluster, topic));
  }

  void send(Event... events) {
    Arrays.stream(events).forEach(sender::send);
    sender.flush();
  }

  static Predicate<JsonNode> has(String pointer, Object value) {
    return json -> json.at(pointer).asText().equals(value.toString());
  }
}
