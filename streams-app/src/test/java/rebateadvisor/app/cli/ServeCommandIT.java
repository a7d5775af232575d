package rebateadvisor.app.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import rebateadvisor.app.Fixtures;
import rebateadvisor.app.TopicReader;
import rebateadvisor.app.kafka.Cluster;
import rebateadvisor.app.kafka.Topics;

class ServeCommandIT {
  @TempDir Path directory;

  @Test
  void aRealProcessAnswersAReplayAndStopsCleanlyOnSigterm() throws Exception {
    Path log = directory.resolve("log");
    List<String> command =
        Cli.processWords(
            List.of(),
            "serve",
            "--embedded-kafka=0",
            "--http-port=0",
            "--tables=" + Fixtures.tables(Fixtures.MODEL, directory.resolve("tables")),
            "--state-dir=" + directory.resolve("state"));
    Process serve =
        new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log.toFile()).start();
    try {
      await()
          .atMost(TopicReader.PATIENCE)
          .until(() -> Files.readString(log), text -> text.contains("Advising"));
      String bootstrap =
          Files.readString(log).replaceFirst("(?s).*Advising. Kafka: (\\S+).*", "$1");
      Path quotes =
          Files.writeString(
              directory.resolve("quotes.csv"),
              """
              ts,symbol,type,bid,bid_size,ask,ask_size,price,size,aggressor
              2023-10-23T13:30:00Z,SPY270115C00600000,quote,1.00,5,1.15,5,,,
              """);
      Path positions =
          Files.writeString(
              directory.resolve("positions.jsonl"),
              """
              {"type":"position","ts":"2023-10-23T13:30:00.2Z","maker":"MM1","symbol":"SPY270115C00600000","quantity":2}
              {"type":"position"}
              """);
      Cli replay = Cli.run("replay", quotes, positions, "--bootstrap", bootstrap, "--speed", "2");
      assertThat(replay.out()).contains("Sent 2 events");
      assertThat(replay.err()).contains("positions.jsonl, line 2");
      try (TopicReader advice = new TopicReader(new Cluster(bootstrap, Map.of()), Topics.ADVICE)) {
        JsonNode told =
            advice.awaitNewest(
                "MM1|" + Fixtures.CALL, json -> json.path("status").asText().equals("ok"));
        assertThat(Cli.run("export", directory.resolve("tables"), "rebates").out().lines())
            .filteredOn(line -> line.startsWith(Fixtures.CALL + ",bid,3,1,"))
            .singleElement()
            .satisfies(
                line ->
                    assertThat(Double.parseDouble(line.split(",", -1)[5]))
                        .isEqualTo(told.at("/bid/lub").asDouble()));
      }

      Cli second =
          Cli.run(
              "serve",
              "--tables",
              directory.resolve("tables"),
              "--bootstrap",
              bootstrap,
              "--state-dir",
              directory.resolve("state"));
      assertThat(second.exitCode()).isEqualTo(2);
      assertThat(second.err()).contains(directory.resolve("state") + " is in use");

      serve.destroy();
      assertThat(serve.waitFor(60, TimeUnit.SECONDS)).isTrue();
      assertThat(serve.exitValue()).isZero();
      assertThat(Files.readString(log)).doesNotContain("ERROR", "Exception");
    } finally {
      serve.destroyForcibly();
    }
  }

  @Test
  void refusesOneSymbolInTwoBooks() {
    Cli result =
        Cli.run(
            "serve",
            "--embedded-kafka",
            "0",
            "--http-port",
            "0",
            "--tables",
            Fixtures.tables(Fixtures.MODEL, directory.resolve("a")),
            "--tables",
            Fixtures.tables(Fixtures.MODEL.replace("SPY-270115", "AGAIN"), directory.resolve("b")));
    assertThat(result.exitCode()).isEqualTo(2);
    assertThat(result.err()).contains(Fixtures.CALL, "SPY-270115", "AGAIN");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "stale_after_second: 5 | stale_after_seconds",
        "partitions: 0 | partitions must be from 1",
        "kafka: {application.id: mine} | is set by the service",
        "kafka: {security.protocol: CARRIER_PIGEON} | CARRIER_PIGEON",
      })
  void namesWhatIsWrongWithTheConfig(String config, String message) throws IOException {
    Cli result =
        Cli.run(
            "serve",
            "--bootstrap",
            "127.0.0.1:1",
            "--http-port",
            "0",
            "--tables",
            Fixtures.tables(Fixtures.MODEL, directory.resolve("a")),
            "--config",
            Files.writeString(directory.resolve("config.yaml"), config));
    assertThat(result.exitCode()).isEqualTo(2);
    assertThat(result.err()).contains(message);
  }
}
