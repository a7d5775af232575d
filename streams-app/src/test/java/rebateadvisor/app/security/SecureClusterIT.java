package rebateadvisor.app.security;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.kafka.common.errors.TopicAuthorizationException;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import rebateadvisor.app.Fixtures;
import rebateadvisor.app.TopicReader;
import rebateadvisor.app.cli.Cli;
import rebateadvisor.app.kafka.Cluster;
import rebateadvisor.app.kafka.EventSender;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.app.web.HttpAccess;
import rebateadvisor.precompute.events.EventJson;
import rebateadvisor.solver.market.Event;

/**
 * A real serve process and every role of docs/operating/security.md do a day's work on a secured
 * broker, once. The tests then look at what that left behind.
 */
class SecureClusterIT {
  private static final String BOOK = "SPY-270115";
  private static final String TOKEN = "token-that-is-" + SecureBroker.SECRET;

  @TempDir static Path directory;
  private static SecureBroker broker;
  private static Process serve;
  private static SocketWatch sockets;
  private static String http;
  private static Set<Grant> deniedAtWork;

  @BeforeAll
  static void work() throws Exception {
    broker = new SecureBroker(directory, Grant.documented());
    startService();
    succeeds("feed", "replay", events());
    awaitRecord("adviser", Topics.ADVICE);
    awaitRecord("monitor", Topics.REJECTS);
    // Advice starts before the ledger's stream has written the book's first entry.
    await()
        .atMost(TopicReader.PATIENCE)
        .untilAsserted(() -> assertThat(succeeds("viewer", "models", "list")).contains(BOOK));
    assertThat(succeeds("operator", "models", "mode", BOOK, "pinned")).contains("pinned");
    assertThat(run("operator", "models", "approve", BOOK, "").err())
        .contains("the service refused");
    awaitRecord("monitor", Topics.ALERTS);
    awaitRecord("billing", Topics.ACCRUALS);
    await()
        .atMost(TopicReader.PATIENCE)
        .pollInterval(Duration.ofMillis(500))
        .until(
            () ->
                run(
                    "corrector",
                    "exclude",
                    BOOK,
                    "--from=2023-10-23T13:30Z",
                    "--to=2023-10-23T13:31Z",
                    "--reason=test"),
            result -> result.out().contains("Wrote"));
    assertThat(succeeds("billing", "statement", "--day=2023-10-23")).contains("MM1");
    assertThat(succeeds("settler", "settle", "--day=2023-10-23")).contains("archived");
    assertThat(
            succeeds(
                "auditor",
                "explain",
                "--maker=MM1",
                "--from=2023-10-23T13:30Z",
                "--to=2023-10-23T13:31Z"))
        .contains("improve");
    send(
        Fixtures.quote(86_400, Fixtures.CALL, "1.00", "1.15"),
        Fixtures.quote(86_460, Fixtures.CALL, "1.00", "1.15"));
    await()
        .atMost(TopicReader.PATIENCE)
        .pollInterval(Duration.ofMillis(500))
        .until(
            () ->
                succeeds(
                        "auditor",
                        "explain",
                        "--maker=MM1",
                        "--from=2023-10-24T13:30Z",
                        "--to=2023-10-24T13:31Z")
                    .contains("absent"));
    succeeds(
        "settler",
        "settle",
        "--day=2023-10-23",
        Files.writeString(
            directory.resolve("corrected.jsonl"),
            Files.readString(events()).replace("1.05", "1.00")));
    assertThat(
            succeeds(
                "settler", "close", "--month=2023-10", "--out=" + directory.resolve("invoices")))
        .contains("MM1");
    Path past =
        Files.writeString(
            directory.resolve("past.yaml"),
            Files.readString(broker.configFile("settler")) + "ledger: {}\n");
    Cli published =
        Cli.run(
            "terms",
            "publish",
            "--bootstrap=" + broker.bootstrap(),
            "--config=" + past,
            "--from=2023-09-01T00:00",
            "--to=2023-09-02T00:00",
            "--reason=test");
    assertThat(published.exitCode()).as(published.err()).isZero();
    await()
        .atMost(TopicReader.PATIENCE)
        .until(() -> get("/api/statement?period=2023-10").contains("closed"));
    deniedAtWork = Set.copyOf(RecordingAuthorizer.DENIED);
  }

  @AfterAll
  static void stop() throws InterruptedException {
    if (serve != null) {
      serve.destroyForcibly().waitFor();
    }
    if (broker != null) {
      broker.close();
    }
  }

  @Test
  void theDocumentedAclsAreEnoughAndEachIsUsed() throws IOException {
    assertThat(deniedAtWork).isEmpty();
    List<Grant> grants = Grant.documented();
    await()
        .atMost(TopicReader.PATIENCE)
        .untilAsserted(
            () ->
                assertThat(grants)
                    .filteredOn(
                        grant -> RecordingAuthorizer.ALLOWED.stream().noneMatch(grant::covers))
                    .isEmpty());
  }

  @Test
  void aRoleCannotDoAnothersWork() throws IOException {
    Cluster feed = broker.cluster("feed");
    assertThatThrownBy(
            () -> {
              try (TopicReader positions = new TopicReader(feed, Topics.MAKERS)) {
                await()
                    .pollInSameThread()
                    .atMost(TopicReader.PATIENCE)
                    .until(() -> !positions.records().isEmpty());
              }
            })
        .isInstanceOf(TopicAuthorizationException.class);

    Cli retire = run("viewer", "models", "retire", BOOK);
    assertThat(retire.exitCode()).isEqualTo(1);
    assertThat(retire.err()).contains("Not authorized", "docs/operating/security.md");
  }

  @Test
  void aWrongPasswordIsNamedButNotShown() throws IOException {
    Cli result = serveWith(broker.config("service", "wrong " + SecureBroker.SECRET));

    assertThat(result.exitCode()).isEqualTo(1);
    assertThat(result.err())
        .contains(broker.bootstrap(), "Check the user name and password")
        .doesNotContain(SecureBroker.SECRET, "\tat ");
  }

  @Test
  void aBrokerWhoseCertificateIsNotTrustedIsRefused() throws IOException {
    Cli result =
        serveWith(
            broker
                .config("service", SecureBroker.password("service"))
                .replaceAll(".*truststore.*\n", ""));

    assertThat(result.exitCode()).isEqualTo(1);
    assertThat(result.err())
        .contains("ssl.truststore.location")
        .doesNotContain(SecureBroker.SECRET, "\tat ");
  }

  @Test
  void noSecretIsInTheLogTheApiOrTheMetrics() throws Exception {
    assertThat(log()).contains("sasl.jaas.config = [hidden]").doesNotContain(SecureBroker.SECRET);

    List<String> routes = new ArrayList<>(List.of("/", "/metrics", "/health", "/ready"));
    Fixtures.json(get("/api/openapi.json").getBytes(UTF_8))
        .get("paths")
        .fieldNames()
        .forEachRemaining(path -> routes.addAll(List.of(path, path + "?book=" + BOOK)));
    assertThat(get("/api/books")).contains(BOOK);
    for (String route : routes) {
      assertThat(get(route.replace("{id}", "1"))).as(route).doesNotContain(SecureBroker.SECRET);
    }
  }

  @Test
  void noClientPushesTelemetry() throws IOException {
    assertThat(
            log()
                .lines()
                .map(String::strip)
                .filter(line -> line.startsWith("enable.metrics.push ="))
                .distinct())
        .containsExactly("enable.metrics.push = false");
    assertThatThrownBy(() -> Class.forName("net.openhft.chronicle.analytics.Analytics"))
        .isInstanceOf(ClassNotFoundException.class);
  }

  @Test
  void theProcessHasNoSocketButToKafkaAndItsHttpPort() {
    assumeTrue(SocketWatch.possible(), "needs Linux's /proc");

    assertThat(sockets.seen())
        .anyMatch(socket -> socket.remote().equals(broker.bootstrap()))
        .anyMatch(SocketWatch.Socket::listening)
        .allMatch(
            socket ->
                socket.protocol().startsWith("tcp")
                    && (socket.remote().equals(broker.bootstrap()) || socket.local().equals(http)));
  }

  private static void startService() throws IOException {
    Path config =
        Files.writeString(
            directory.resolve("serve.yaml"),
            broker.config("service", "${env:KAFKA_PASSWORD}")
                + "  repartition.purge.interval.ms: 500\n");
    List<String> command =
        Cli.processWords(
            List.of(
                "-Dorg.slf4j.simpleLogger.log.org.apache.kafka=info",
                "-Dorg.slf4j.simpleLogger.log.rebateadvisor=debug"),
            "serve",
            "--bootstrap=" + broker.bootstrap(),
            "--http-port=0",
            "--config=" + config,
            "--tables=" + Fixtures.tables(Fixtures.MODEL, directory.resolve("tables")),
            "--state-dir=" + directory.resolve("state"));
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .redirectErrorStream(true)
            .redirectOutput(directory.resolve("log").toFile());
    builder.environment().put("KAFKA_PASSWORD", SecureBroker.password("service"));
    builder.environment().put(HttpAccess.TOKEN_VARIABLE, TOKEN);
    serve = builder.start();
    sockets = new SocketWatch(serve);
    await()
        .atMost(TopicReader.PATIENCE)
        .until(() -> !serve.isAlive() || log().contains("Advising."));
    assertThat(serve.isAlive())
        .as("denied: %s; log: %s", RecordingAuthorizer.DENIED, log())
        .isTrue();
    http = log().replaceFirst("(?s).*Advising\\. Kafka: \\S+ +HTTP: http://(\\S+).*", "$1");
  }

  /** Three minutes of one maker's quoting, and a line to reject. */
  private static Path events() throws IOException {
    List<Event> events = new ArrayList<>(List.of(Fixtures.position(0, "MM1", Fixtures.CALL, 0)));
    for (int second = 0; second <= 180; second += 20) {
      events.add(Fixtures.quote(second, Fixtures.CALL, "1.00", "1.15"));
      events.add(Fixtures.makerQuote(second, "MM1", Fixtures.CALL, "1.05", "1.10"));
    }
    List<String> lines = new ArrayList<>();
    events.forEach(event -> lines.add(new String(EventJson.write(event), UTF_8)));
    lines.add("{\"type\":\"position\"}");
    return Files.write(directory.resolve("events.jsonl"), lines);
  }

  private static void send(Event... events) throws IOException {
    try (EventSender sender = new EventSender(broker.cluster("feed"))) {
      Arrays.stream(events).forEach(sender::send);
      sender.flush();
    }
  }

  private static void awaitRecord(String user, String topic) throws IOException {
    try (TopicReader reader = new TopicReader(broker.cluster(user), topic)) {
      await(topic)
          .pollInSameThread()
          .atMost(TopicReader.PATIENCE)
          .until(() -> !reader.records().isEmpty());
    }
  }

  private static String succeeds(String user, Object... words) throws IOException {
    Cli result = run(user, words);
    assertThat(result.exitCode()).as(result.err()).isZero();
    return result.out();
  }

  private static Cli run(String user, Object... words) throws IOException {
    return Cli.run(
        Stream.concat(
                Arrays.stream(words),
                Stream.of(
                    "--bootstrap=" + broker.bootstrap(), "--config=" + broker.configFile(user)))
            .toArray());
  }

  private static Cli serveWith(String config) throws IOException {
    return Cli.run(
        "serve",
        "--bootstrap",
        broker.bootstrap(),
        "--http-port=0",
        "--config",
        Files.writeString(directory.resolve("other.yaml"), config));
  }

  private static String log() throws IOException {
    return new String(Files.readAllBytes(directory.resolve("log")), UTF_8);
  }

  private static String get(String route) throws IOException, InterruptedException {
    return HttpClient.newHttpClient()
        .send(
            HttpRequest.newBuilder(URI.create("http://" + http + route))
                .header("Authorization", "Bearer " + TOKEN)
                .build(),
            BodyHandlers.ofString())
        .body();
  }
}
