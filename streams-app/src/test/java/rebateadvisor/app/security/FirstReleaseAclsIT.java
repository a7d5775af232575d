package rebateadvisor.app.security;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.acl.AclOperation;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import rebateadvisor.app.TopicReader;
import rebateadvisor.app.cli.Cli;
import rebateadvisor.app.kafka.Topics;

/** The first release needed DescribeConfigs on {@code rebate.models} only, and no AlterConfigs. */
class FirstReleaseAclsIT {
  private static final String CHANGELOG = "rebate-advisor-ledger-waiting-changelog";

  @TempDir Path directory;

  /** SecureClusterIT may run next in this JVM. */
  @AfterEach
  void forgetTheAuthorizersAnswers() {
    RecordingAuthorizer.ALLOWED.clear();
    RecordingAuthorizer.DENIED.clear();
  }

  @Test
  void withoutDescribeConfigsItWarnsOnceAndRuns() throws Exception {
    List<Grant> grants =
        Grant.documented().stream()
            .filter(
                grant ->
                    grant.operation() != AclOperation.DESCRIBE_CONFIGS
                        || grant.name().equals(Topics.MODELS))
            .toList();

    assertThat(logOfServe(grants).lines().filter(line -> line.matches(".* (WARN|ERROR) .*")))
        .singleElement()
        .asString()
        .contains("DescribeConfigs", Topics.ACCRUALS, CHANGELOG);
  }

  @Test
  void withoutAlterConfigsItWarnsOnceWithTheCommandsAndRuns() throws Exception {
    String log = logOfServe(Grant.documented());

    assertThat(log.lines().filter(line -> line.matches(".* (WARN|ERROR) .*"))).hasSize(1);
    assertThat(log)
        .contains(
            CHANGELOG + " --add-config delete.retention.ms=600000,segment.bytes=",
            Topics.STATUS + " --add-config delete.retention.ms=3600000");
  }

  /** Starts on two topics that lack the segment settings, and gives the log up to advising. */
  private String logOfServe(List<Grant> grants) throws Exception {
    try (SecureBroker broker = new SecureBroker(directory, grants);
        Admin admin = broker.cluster("admin").admin()) {
      admin
          .createTopics(
              Stream.of(CHANGELOG, Topics.STATUS)
                  .map(name -> new NewTopic(name, 1, (short) 1))
                  .map(topic -> topic.configs(Map.of("cleanup.policy", "compact")))
                  .toList())
          .all()
          .get();
      Process serve =
          new ProcessBuilder(
                  Cli.processWords(
                      List.of(),
                      "serve",
                      "--bootstrap=" + broker.bootstrap(),
                      "--http-port=0",
                      "--config=" + broker.configFile("service"),
                      "--state-dir=" + directory.resolve("state")))
              .redirectErrorStream(true)
              .redirectOutput(directory.resolve("log").toFile())
              .start();
      try {
        await()
            .atMost(TopicReader.PATIENCE)
            .until(() -> !serve.isAlive() || log().contains("Advising."));
        assertThat(log()).contains("Advising.");
        return log();
      } finally {
        serve.destroyForcibly().waitFor();
      }
    }
  }

  private String log() throws IOException {
    return Files.readString(directory.resolve("log"));
  }
}
