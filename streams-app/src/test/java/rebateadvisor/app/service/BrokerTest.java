package rebateadvisor.app.service;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.function.Predicate;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.MemberDescription;
import org.apache.kafka.common.errors.GroupIdNotFoundException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;
import rebateadvisor.app.TopicReader;
import rebateadvisor.app.broker.EmbeddedKafka;
import rebateadvisor.app.kafka.Cluster;
import rebateadvisor.app.kafka.EventSender;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.app.models.ChangeSource;
import rebateadvisor.app.models.ModelCommand;
import rebateadvisor.app.state.Json;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Model;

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

  /** Asks for the model to go live, by a command that never lapses, and does not wait. */
  void publish(Model model) {
    sender.send(
        Topics.COMMANDS,
        model.book().name(),
        Json.write(ModelCommand.serve(model, ChangeSource.COMMAND_LINE, "a test", null)));
  }

  List<MemberDescription> members(String group) throws InterruptedException {
    try (Admin admin = cluster.admin()) {
      return List.copyOf(
          admin.describeConsumerGroups(List.of(group)).all().get().get(group).members());
    } catch (ExecutionException e) {
      assertThat(e).hasCauseInstanceOf(GroupIdNotFoundException.class);
      return List.of();
    }
  }

  static Predicate<JsonNode> has(String pointer, Object value) {
    return json -> json.at(pointer).asText().equals(value.toString());
  }
}
