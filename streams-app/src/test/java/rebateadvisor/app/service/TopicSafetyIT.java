package rebateadvisor.app.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.metadata.storage.Formatter;
import org.junit.jupiter.api.Test;
import rebateadvisor.app.Fixtures;
import rebateadvisor.app.TopicReader;
import rebateadvisor.app.kafka.Topics;

class TopicSafetyIT extends TopicAdminTest {
  private static final Pattern MEND =
      Pattern.compile("kafka-configs.sh .* --entity-name (\\S+) --add-config (\\S+)");
  private static final String STANDS = "rebate_alerts_active{kind=\"topic_unsafe\"} 1";
  private static final String ABSENT = "rebate_alerts_active{kind=\"topic_unsafe\"} 0";

  @Test
  void topicsInheritNoWayToLoseRecordsFromTheBroker() throws Exception {
    startBroker(
        Map.of(
            "log.retention.bytes", "1000000",
            "log.cleanup.policy", "compact,delete",
            "unclean.leader.election.enable", "true"));
    create(Topics.MARKET, 1, Map.of("cleanup.policy", "delete"));
    RunningService running =
        teardown.add(startService("{partitions: 1, kafka: {topic.segment.ms: 123456}}"));
    awaitRecord(Topics.MODELS);

    for (String topic : List.of(Topics.MODELS, Topics.ACCRUALS, ADVICE_BY_BOOK, LEDGER_BY_BOOK)) {
      assertThat(settings(topic))
          .as(topic)
          .containsEntry("cleanup.policy", "delete")
          .containsEntry("retention.ms", "-1")
          .containsEntry("retention.bytes", "-1")
          .containsEntry("unclean.leader.election.enable", "false");
    }
    assertThat(settings(Topics.MAKERS)).containsEntry("cleanup.policy", "delete");
    assertThat(running.get("/metrics").body()).contains(ABSENT);
    assertThat(settings(BOOKS)).containsEntry("segment.ms", "123456");
    assertThat(settings(Topics.STATUS)).containsEntry("segment.ms", "600000");
  }

  @Test
  void anUnsafeTopicAlertsUntilTheLoggedCommandHasMendedIt() throws Exception {
    startBroker(Map.of());
    create(Topics.MAKERS, 1, Map.of("cleanup.policy", "compact"));
    create(Topics.MODELS, 1, Map.of());
    create(Topics.ACCRUALS, 1, Map.of("cleanup.policy", "compact"));
    create(LEDGER_BY_BOOK, 1, Map.of("retention.ms", "-1", "retention.bytes", "1000000"));
    create(BOOKS, 1, Map.of("cleanup.policy", "compact,delete"));
    create(
        LATEST, 1, Map.of("cleanup.policy", "compact", "unclean.leader.election.enable", "true"));
    ServeProcess serve = serve("partitions: 1");

    assertThat(serve.get("/metrics")).contains(STANDS);
    List<MatchResult> commands = MEND.matcher(serve.logged()).results().toList();
    assertThat(commands)
        .map(command -> command.group(1))
        .containsExactlyInAnyOrder(
            Topics.MAKERS, Topics.MODELS, Topics.ACCRUALS, LEDGER_BY_BOOK, BOOKS, LATEST);

    for (MatchResult command : commands) {
      Map<String, String> settings = new HashMap<>();
      for (String setting : command.group(2).split(",", -1)) {
        settings.put(setting.split("=", -1)[0], setting.split("=", -1)[1]);
      }
      set(command.group(1), settings);
    }
    await().atMost(TopicReader.PATIENCE).until(() -> serve.get("/metrics").contains(ABSENT));

    set(Topics.ACCRUALS, Map.of("retention.bytes", "5000000"));
    await().atMost(TopicReader.PATIENCE).until(() -> serve.get("/metrics").contains(STANDS));
    assertThat(serve.logged()).contains("rebate.accruals can lose records: retention.bytes is 5");
  }

  @Test
  void oneReplicaIsUnsafeAmongSeveralBrokers() throws Exception {
    startBroker(Map.of());
    startSecondBroker();
    RunningService running =
        teardown.add(startService("{partitions: 1, kafka: {replication.factor: 2}}"));

    assertThat(running.get("/metrics").body()).contains(STANDS);
    JsonNode alert =
        teardown
            .add(new TopicReader(cluster, Topics.ALERTS))
            .awaitNewest(
                "topic_unsafe||" + InstanceAlerts.nameOf(running.service().httpPort()),
                BrokerTest.has("/state", "raised"));
    assertThat(Fixtures.violations("alerts", alert)).isEmpty();
    assertThat(alert.get("severity").asText()).isEqualTo("critical");
    assertThat(alert.get("message").asText())
        .contains("rebate.accruals (it has one replica")
        .doesNotContain("rebate-advisor-");
  }

  private void startSecondBroker() throws Exception {
    ConfigResource first = new ConfigResource(ConfigResource.Type.BROKER, "1");
    String voters = "controller.quorum.voters";
    String logs = Files.createDirectories(directory.resolve("second")).toString();
    new Formatter()
        .setPrintStream(
            new PrintStream(OutputStream.nullOutputStream(), false, StandardCharsets.UTF_8))
        .setNodeId(2)
        .setClusterId(admin.describeCluster().clusterId().get())
        .addDirectory(logs)
        .setMetadataLogDirectory(logs)
        .setControllerListenerName("CONTROLLER")
        .run();
    Map<String, String> settings =
        Map.ofEntries(
            Map.entry("process.roles", "broker"),
            Map.entry("node.id", "2"),
            Map.entry("listeners", "PLAINTEXT://127.0.0.1:0"),
            Map.entry("controller.listener.names", "CONTROLLER"),
            Map.entry(
                voters,
                admin.describeConfigs(List.of(first)).all().get().get(first).get(voters).value()),
            Map.entry("log.dirs", logs),
            Map.entry("log.cleaner.dedupe.buffer.size", Integer.toString(16 << 20)),
            Map.entry("controlled.shutdown.enable", "false"),
            Map.entry("offsets.topic.num.partitions", "1"),
            Map.entry("offsets.topic.replication.factor", "1"),
            Map.entry("transaction.state.log.num.partitions", "1"),
            Map.entry("transaction.state.log.replication.factor", "1"),
            Map.entry("transaction.state.log.min.isr", "1"));
    KafkaRaftServer second = new KafkaRaftServer(new KafkaConfig(settings, false), Time.SYSTEM);
    second.startup();
    teardown.add(second::shutdown);
    await()
        .atMost(TopicReader.PATIENCE)
        .until(() -> admin.describeCluster().nodes().get().size() == 2);
  }
}
