package rebateadvisor.app.service;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import rebateadvisor.app.Fixtures;
import rebateadvisor.app.cli.Cli;
import rebateadvisor.app.kafka.Topics;

class ManagedClusterIT extends TopicAdminTest {
  @Test
  void runsWithASmallerRecordLimitAndWithoutOptionalSettings() throws Exception {
    startBroker(ManagedClusterPolicy.forbidding("segment.ms", "unclean.leader.election.enable"));
    ServeProcess serve = serve("partitions: 1");

    assertThat(serve.get("/metrics")).contains("rebate_alerts_active{kind=\"topic_unsafe\"} 0");
    for (String topic : List.of(Topics.MODELS, Topics.COMMANDS, LEDGER_BY_BOOK, BOOKS)) {
      assertThat(settings(topic))
          .as(topic)
          .containsEntry("max.message.bytes", "" + ManagedClusterPolicy.MAX_MESSAGE_BYTES);
    }
    assertThat(settings(WAITING)).containsEntry("delete.retention.ms", "600000");
    assertThat(serve.logged())
        .containsPattern("rebate.models.*max.message.bytes=8388608")
        .containsPattern("rebate.status.*segment.ms");
    assertThat(serve.terminate()).isZero();

    teardown.add(startService("partitions: 1"));
    assertAdvisesAndAccrues();
  }

  @Test
  void namesTheTopicAndTheSettingThatItCannotDoWithout() throws Exception {
    startBroker(ManagedClusterPolicy.forbidding("retention.ms"));

    assertThat(refusal("partitions: 1"))
        .containsPattern("error: .*rebate.models with retention.ms=-1: not on this plan");
  }

  @Test
  void whereCreationIsForbiddenItRunsOnTopicsMadeFromTheTopicsCommand() throws Exception {
    startBroker(ManagedClusterPolicy.forbidding());
    ManagedClusterPolicy.CREATION_FORBIDDEN.set(true);
    String config = "partitions: 2";
    assertThat(refusal(config)).contains(Topics.MARKET, "rebate-advisor topics");

    ManagedClusterPolicy.CREATION_FORBIDDEN.set(false);
    Path file = Files.writeString(directory.resolve("topics.yaml"), config);
    String printed = Cli.run("topics", "--json", "--config", file).out();
    for (JsonNode topic : Fixtures.json(printed.getBytes(UTF_8))) {
      Map<String, String> settings = new HashMap<>();
      for (String group : List.of("settings", "optional_settings")) {
        topic
            .get(group)
            .properties()
            .forEach(each -> settings.put(each.getKey(), each.getValue().asText()));
      }
      settings.replace("max.message.bytes", "" + ManagedClusterPolicy.MAX_MESSAGE_BYTES);
      create(topic.get("name").asText(), topic.get("partitions").asInt(), settings);
    }
    ManagedClusterPolicy.CREATION_FORBIDDEN.set(true);

    RunningService running = teardown.add(startService(config));
    assertAdvisesAndAccrues();
    assertThat(running.get("/metrics").body())
        .contains("rebate_alerts_active{kind=\"topic_unsafe\"} 0");
  }
}
