package rebateadvisor.app.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TopicsCommandTest {
  @TempDir Path directory;

  private Cli topics(String config) throws IOException {
    return Cli.run("topics", "--config", Files.writeString(directory.resolve("c.yaml"), config));
  }

  @Test
  void theTableFollowsTheConfigFile() throws IOException {
    Cli result = topics("{partitions: 4, kafka: {replication.factor: 3, topic.segment.ms: 99}}");

    assertThat(result.exitCode()).isZero();
    assertThat(result.out().replaceAll("\\s+", " "))
        .contains(
            "rebate.accruals 4 default cleanup.policy=delete retention.ms=-1 retention.bytes=-1"
                + " (optional)",
            "rebate-advisor-ledger-progress 1 3 cleanup.policy=delete retention.ms=3600000",
            "rebate-advisor-ledger-books-changelog 4 3 cleanup.policy=compact"
                + " message.timestamp.type=CreateTime segment.ms=99 delete.retention.ms=");
  }

  @Test
  void aReplicationFactorThatIsNoNumberIsNamed() throws IOException {
    Cli result = topics("kafka: {replication.factor: three}");

    assertThat(result.exitCode()).isEqualTo(2);
    assertThat(result.err()).contains("kafka.replication.factor", "but is three");
  }
}
