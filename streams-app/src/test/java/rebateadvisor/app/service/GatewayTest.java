package rebateadvisor.app.service;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import rebateadvisor.app.Fixtures;
import rebateadvisor.app.TopicReader;
import rebateadvisor.app.cli.Cli;

/** Runs {@code fix-gateway} in a process of its own, against a real broker. */
abstract class GatewayTest extends BrokerTest {
  private int starts;

  /** The keys are added to a session from REBATES to VENUE. */
  ServeProcess startGateway(String version, String keys, String... jvmFlags) throws IOException {
    Path sessions =
        Files.writeString(
            directory.resolve("sessions.cfg"),
            "[SESSION]\nBeginString=%s\nSenderCompID=REBATES\nTargetCompID=VENUE\nHeartBtInt=300\nLogonTimeout=90\nReconnectInterval=1\n%s\n"
                .formatted(version, keys));
    Path log = directory.resolve("gateway-" + starts++ + ".log");
    List<String> words =
        Cli.processWords(
            List.of(jvmFlags),
            "fix-gateway",
            "--sessions",
            sessions,
            "--bootstrap",
            kafka.bootstrap(),
            "--http-port=0");
    ServeProcess gateway =
        teardown.add(
            new ServeProcess(
                new ProcessBuilder(words)
                    .redirectErrorStream(true)
                    .redirectOutput(log.toFile())
                    .start(),
                log,
                directory));
    gateway.get("/health");
    return gateway;
  }

  /** Waits until Kafka has all that the venue has sent. */
  static void awaitCommitted(FixVenue venue, TopicReader sessions) {
    venue.until(
        () ->
            sessions.records().stream()
                .filter(record -> record.key().endsWith("|checkpoint"))
                .anyMatch(
                    record ->
                        Fixtures.json(record.value()).get("next_in").asLong() == venue.nextOut()));
  }
}
