package rebateadvisor.app.service;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import rebateadvisor.app.Fixtures;
import rebateadvisor.app.cli.Cli;
import rebateadvisor.app.kafka.Cluster;
import rebateadvisor.app.kafka.Topics;

class FirstStartIT extends TopicAdminTest {
  @Test
  void logsNoErrorWithTheEmbeddedBroker() throws Exception {
    assertQuiet("--embedded-kafka=0");
  }

  @Test
  void logsNoErrorWithASeparateBroker() throws Exception {
    startBroker(Map.of());
    assertQuiet("--bootstrap=" + kafka.bootstrap());
  }

  private void assertQuiet(String broker) throws Exception {
    String tables = "--tables=" + Fixtures.tables(Fixtures.MODEL, directory.resolve("tables"));
    ServeProcess serve =
        teardown.add(
            ServeProcess.start(
                Cli.processWords(List.of()), broker, "", directory.resolve("serve"), tables));
    serve.get("/health");
    cluster =
        new Cluster(
            serve.logged().replaceFirst("(?s).*Advising\\. Kafka: (\\S+).*", "$1"), Map.of());
    awaitRecord(Topics.MODELS);
    assertAdvisesAndAccrues();

    assertThat(serve.terminate()).isZero();
    assertThat(serve.logged().lines().filter(line -> line.matches(".*(ERROR|WARN).*")))
        .singleElement()
        .asString()
        .contains("WARN", "charges for quoting");
  }
}
