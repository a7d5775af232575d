package rebateadvisor.app.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static rebateadvisor.app.Fixtures.CALL;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.config.ConfigResource;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.io.TempDir;
import rebateadvisor.app.Fixtures;
import rebateadvisor.app.TopicReader;
import rebateadvisor.app.broker.EmbeddedKafka;
import rebateadvisor.app.kafka.Cluster;
import rebateadvisor.app.kafka.EventSender;
import rebateadvisor.app.kafka.KafkaTopicStore;
import rebateadvisor.app.kafka.Topics;

/** For tests that choose their broker's settings, and handle topics as an operator does. */
abstract class TopicAdminTest {
  static final String ADVICE_BY_BOOK = "rebate-advisor-advice-by-book-repartition";
  static final String LEDGER_BY_BOOK = "rebate-advisor-ledger-by-book-repartition";
  static final String LATEST = "rebate-advisor-advice-latest-changelog";
  static final String BOOKS = "rebate-advisor-ledger-books-changelog";
  static final String WAITING = "rebate-advisor-ledger-waiting-changelog";

  @TempDir Path directory;
  final Teardown teardown = new Teardown();
  EmbeddedKafka kafka;
  Cluster cluster;
  Admin admin;

  void startBroker(Map<String, String> settings) throws IOException {
    kafka = teardown.add(EmbeddedKafka.start(0, directory.resolve("kafka"), settings));
    cluster = new Cluster(kafka.bootstrap(), Map.of());
    admin = teardown.add(cluster.admin());
  }

  @AfterEach
  void stop() {
    teardown.close();
  }

  RunningService startService(String config) throws IOException {
    return RunningService.start(
        kafka, config, Fixtures.tables(Fixtures.MODEL, directory.resolve("tables")));
  }

  ServeProcess serve(String config) throws IOException {
    return teardown.add(ServeProcess.start(kafka, config, directory.resolve("serve")));
  }

  /** The log of a {@code serve} that must end with exit code 2. */
  String refusal(String config) throws IOException {
    ServeProcess serve = serve(config);
    await()
        .atMost(TopicReader.PATIENCE)
        .until(() -> !serve.process().isAlive() || serve.logged().contains("Advising."));
    assertThat(serve.logged()).doesNotContain("Advising.");
    assertThat(serve.process().exitValue()).as(serve.logged()).isEqualTo(2);
    return serve.logged();
  }

  /** Sends a minute of one maker's quoting, and waits for her advice and her pay. */
  void assertAdvisesAndAccrues() {
    try (EventSender sender = new EventSender(cluster)) {
      sender.send(Fixtures.position(0, "MM1", CALL, 0));
      sender.send(Fixtures.quote(0, CALL, "1.00", "1.15"));
      sender.send(Fixtures.makerQuote(0, "MM1", CALL, "1.05", "1.10"));
      sender.send(Fixtures.quote(70, CALL, "1.00", "1.15"));
      sender.flush();
    }
    awaitRecord(Topics.ADVICE);
    awaitRecord(Topics.ACCRUALS);
  }

  void awaitRecord(String topic) {
    try (TopicReader reader = new TopicReader(cluster, topic)) {
      await(topic)
          .pollInSameThread()
          .atMost(TopicReader.PATIENCE)
          .until(() -> !reader.records().isEmpty());
    }
  }

  void create(String topic, int partitions, Map<String, String> settings) throws Exception {
    admin
        .createTopics(List.of(new NewTopic(topic, partitions, (short) 1).configs(settings)))
        .all()
        .get();
    try (KafkaTopicStore topics = new KafkaTopicStore(cluster)) {
      await().atMost(TopicReader.PATIENCE).until(() -> topics.exists(topic));
    }
  }

  void set(String topic, Map<String, String> settings) throws Exception {
    List<AlterConfigOp> changes =
        settings.entrySet().stream()
            .map(each -> new ConfigEntry(each.getKey(), each.getValue()))
            .map(entry -> new AlterConfigOp(entry, AlterConfigOp.OpType.SET))
            .toList();
    admin.incrementalAlterConfigs(Map.of(resource(topic), changes)).all().get();
  }

  /** The settings in force, inherited ones included. */
  Map<String, String> settings(String topic) throws ExecutionException, InterruptedException {
    ConfigResource resource = resource(topic);
    return admin.describeConfigs(List.of(resource)).all().get().get(resource).entries().stream()
        .filter(entry -> entry.value() != null)
        .collect(Collectors.toMap(ConfigEntry::name, ConfigEntry::value));
  }

  private static ConfigResource resource(String topic) {
    return new ConfigResource(ConfigResource.Type.TOPIC, topic);
  }
}
