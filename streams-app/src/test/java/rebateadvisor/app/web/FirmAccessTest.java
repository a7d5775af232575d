package rebateadvisor.app.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import rebateadvisor.app.Fixtures;
import rebateadvisor.app.TopicReader;
import rebateadvisor.app.advice.Adviser;
import rebateadvisor.app.cli.Cli;
import rebateadvisor.app.config.ServiceConfig;
import rebateadvisor.app.kafka.Cluster;
import rebateadvisor.app.models.ModelEntry;
import rebateadvisor.app.service.Teardown;
import rebateadvisor.app.state.Json;
import rebateadvisor.solver.model.InvalidInputException;

/** Tokens, streams and limits on a real server, with advice handed straight to it. */
@Timeout(value = 180, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
@Execution(ExecutionMode.CONCURRENT) // These tests mostly wait.
class FirmAccessTest {
  @TempDir Path directory;
  private final Teardown teardown = new Teardown();
  private final CountDownLatch kafkaAnswers = new CountDownLatch(1);
  private final AtomicInteger jobsStarted = new AtomicInteger();
  private Path tokens;
  private Path config;
  private Site site;
  private Caller alpha;
  private Caller beta;
  private Caller operator;

  @BeforeEach
  void start() throws Exception {
    tokens = directory.resolve("tokens.json");
    config = config("ALPHA: {makers: [MM1, \"a|b\"]}, BETA: {makers: [a]}");
    site = site(config);
    alpha = new Caller(site.server.port(), Caller.issue(config, "--firm=ALPHA"));
    beta = new Caller(site.server.port(), Caller.issue(config, "--firm=BETA"));
    operator = new Caller(site.server.port(), Caller.OPERATORS_TOKEN);
  }

  @AfterEach
  void stop() {
    teardown.close();
  }

  @Test
  void firmsAreNotLetInWhileTheOperatorsRoutesAreOpen() {
    assertThatThrownBy(
            () -> new Site(HttpAccess.loopback(0), ServiceConfig.read(config), this::slowCluster))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContainingAll("http.firm_tokens", HttpAccess.TOKEN_VARIABLE);
  }

  @Test
  void aStreamStartsWithHerCurrentAdviceAndGoesOnWithHerChanges() throws Exception {
    advise("MM1", "X", "ok", 1);
    advise("MM1", "X", "ok", 2);
    advise("a|b", "X", "halted", 3);
    advise("a", "X", "ok", 4);
    advise("MM1", "GONE", "ok", 5);
    advise("MM1", "GONE", "retired", 6);
    site.view.advice().accept("MM1|FORGED", "{\"maker\":\"a\",\"n\":0}".getBytes(UTF_8));
    site.view.advice().accept("MM1|BROKEN", "\n\nevent: end".getBytes(UTF_8));
    EventReader stream = teardown.add(alpha.stream(""));

    assertThat(stream.current()).map(advice -> advice.get("n").asInt()).containsExactly(2, 3);
    assertThat(teardown.add(alpha.stream("?maker=a%7Cb")).current()).hasSize(1);
    site.model("OTHER", ModelEntry.Action.LIVE, "any");
    assertThat(teardown.add(alpha.stream("?book=OTHER")).current()).isEmpty();
    advise("a", "X", "ok", 7);
    advise("MM1", "X", "retired", 8);
    assertThat(stream.next("advice").get("n").asInt()).isEqualTo(8);
  }

  @Test
  void heartbeatsSayWhenAdviceCannotBeTrusted() throws Exception {
    Adviser adviser = site.populate(Fixtures.MODEL, directory.resolve("tables"));
    EventReader stream = teardown.add(alpha.stream(""));
    assertThat(stream.next("heartbeat").get("ready").asBoolean()).isTrue();

    site.view.advice().setCaughtUp(false);
    stream.until(event -> !event.data().path("ready").asBoolean(true));
    assertThat(alpha.get("/api/firm/advice").statusCode()).isEqualTo(503);
    site.view.advice().setCaughtUp(true);
    stream.until(event -> event.data().path("ready").asBoolean(false));

    site.notReadyBecause = Optional.of("Kafka does not answer");
    site.publish(adviser, false, 60_000);

    stream.until(event -> !event.data().path("ready").asBoolean(true));
    stream.until(event -> event.data().at("/silent_books/0").asText().equals(Site.BOOK));
  }

  @Test
  void revokingEndsThatTokensStreamsAndNoOthers() throws Exception {
    Caller second = new Caller(alpha.port(), Caller.issue(config, "--firm=ALPHA"));
    EventReader revoked = teardown.add(alpha.stream(""));
    EventReader kept = teardown.add(second.stream(""));

    assertThat(Cli.run("tokens", "revoke", alpha.id(), "--config=" + config).exitCode()).isZero();

    assertThat(revoked.next("end").get("error").asText()).contains("revoked");
    assertThat(revoked.next()).isNull();
    assertThat(alpha.get("/api/firm").statusCode()).isEqualTo(401);
    advise("MM1", "X", "ok", 1);
    assertThat(kept.next("advice").get("n").asInt()).isEqualTo(1);
  }

  @Test
  void aBrokenTokenFileShutsOutEveryFirmUntilItIsMended() throws Exception {
    EventReader stream = teardown.add(alpha.stream(""));
    String sound = Files.readString(tokens);

    Files.writeString(tokens, sound.substring(0, sound.indexOf("},") + 1));

    assertThat(stream.next("end").get("error").asText()).contains("cannot be checked");
    assertThat(alpha.get("/api/firm").statusCode()).isEqualTo(503);
    assertThat(alpha.get("/api/firm").body()).doesNotContain("BETA", tokens.toString());
    assertThat(operator.get("/metrics").body()).contains("rebate_firm_tokens_unreadable 1");
    assertThatThrownBy(() -> site(config)).hasMessageContaining(tokens.toString());
    Files.writeString(tokens, sound);
    awaitStatus(alpha, "/api/firm", 200);
    Files.delete(tokens);
    awaitStatus(alpha, "/api/firm", 401);
  }

  @Test
  void aTokenNeverPassesBetweenAFirmAndAMakerOfTheSameName() throws Exception {
    String lone = Caller.issue(config, "--maker=ALPHA");
    assertThat(new Caller(alpha.port(), lone).json("/api/firm").get("makers"))
        .map(JsonNode::asText)
        .containsExactly("ALPHA");

    int port = site(config("BETA: {makers: [a, ALPHA]}")).server.port();

    assertThat(new Caller(port, lone).get("/api/firm").statusCode()).isEqualTo(401);
    assertThat(new Caller(port, alpha.token()).get("/api/firm").statusCode()).isEqualTo(401);
    assertThat(new Caller(port, beta.token()).get("/api/firm").statusCode()).isEqualTo(200);
  }

  @Test
  void aFirmHasOnlySoManyStreamsAndGetsThemBack() throws Exception {
    EventReader first = teardown.add(alpha.stream(""));
    teardown.add(alpha.stream(""));
    teardown.add(alpha.stream(""));

    assertThat(alpha.get("/api/firm/advice").statusCode()).isEqualTo(429);
    assertThat(teardown.add(beta.stream("")).current()).isEmpty();
    first.close();
    awaitMetric("rebate_firm_streams 3");
    assertThat(teardown.add(alpha.stream("")).current()).isEmpty();
  }

  @Test
  void aReaderWhoStopsHoldsUpNobodyAndThenSkipsToTheNewest() throws Exception {
    EventReader slow = teardown.add(alpha.stream(""));
    EventReader neverRead = teardown.add(alpha.stream(""));
    EventReader quick = teardown.add(alpha.stream(""));
    neverRead.current();
    // 30 MB in all, which is far more than a connection's buffers hold.
    int changes = 300;
    String padding = "x".repeat(100_000);

    for (int n = 1; n <= changes; n++) {
      advise("MM1", "X", "ok" + padding, n);
      assertThat(quick.next("advice").get("n").asInt()).isEqualTo(n);
    }

    assertThat(operator.get("/ready").statusCode()).isEqualTo(200);
    assertThat(slow.until(event -> event.data().path("n").asInt() == changes))
        .hasSizeLessThan(changes / 2);
    Cli.run("tokens", "revoke", "--firm=ALPHA", "--config=" + config);
    awaitMetric("rebate_firm_streams 0");
  }

  @Test
  void aFirmsHeavyQuestionsTakeOneTurnAndLeaveOperatorsAndOtherFirmsAlone() throws Exception {
    for (int day = 10; day < 28; day++) {
      assertThat(alpha.get("/api/firm/statement?period=2023-10-" + day).statusCode())
          .isEqualTo(202);
    }
    assertThat(beta.get("/api/firm/statement?period=2023-10").statusCode()).isEqualTo(202);
    assertThat(operator.answer("/api/statement?period=2023-10").body()).contains("no cluster");

    kafkaAnswers.countDown();

    HttpResponse<String> failed = beta.answer("/api/firm/statement?period=2023-10");
    assertThat(jobsStarted).hasValue(2);
    assertThat(failed.statusCode()).isEqualTo(409);
    assertThat(failed.body()).doesNotContain("MM1");
  }

  @Test
  void aFirmCannotHoldMoreThanHerShareOfTheServersThreads() throws Exception {
    ExecutorService askers = Executors.newCachedThreadPool();
    teardown.add(askers::shutdownNow);
    List<Future<Integer>> statuses = new ArrayList<>();
    for (int asker = 0; asker < 20; asker++) {
      statuses.add(
          askers.submit(
              () -> {
                int status;
                do {
                  status = alpha.get("/api/firm/statement?period=2023-10").statusCode();
                } while (status == 202);
                return status;
              }));
    }

    await().atMost(TopicReader.PATIENCE).until(() -> statuses.stream().anyMatch(Future::isDone));

    assertThat(beta.get("/api/firm").statusCode()).isEqualTo(200);
    assertThat(operator.get("/ready").statusCode()).isEqualTo(200);
    kafkaAnswers.countDown();
    Set<Integer> seen = new HashSet<>();
    for (Future<Integer> status : statuses) {
      seen.add(status.get());
    }
    assertThat(seen).containsExactlyInAnyOrder(409, 429);
    awaitStatus(alpha, "/api/firm", 200);
  }

  @Test
  void eachMakerGetsTheScheduleOfHerOwnProfile() throws Exception {
    Path tables = directory.resolve("tables");
    site.populate(Fixtures.MODEL + Fixtures.ROSTER.replace("SHY", "MM1"), tables);
    String path = "/api/firm/schedule.csv?book=" + Site.BOOK;

    assertThat(alpha.answer(path + "&maker=MM1").body())
        .isEqualTo(Cli.run("export", tables, "schedule", "--profile=cautious").out())
        .isNotEqualTo(beta.answer(path).body());
    assertThat(beta.answer(path).body()).isEqualTo(Cli.run("export", tables, "schedule").out());
  }

  @Test
  void badRequestsNameTheirCause() throws Exception {
    String explain = "/api/firm/explain?maker=MM1&from=2023-10-23T10:00Z";
    assertThat(alpha.get("/api/firm/explain").body()).contains("maker must be given");
    assertThat(alpha.get(explain).body()).contains("to must be given");
    assertThat(alpha.get(explain + "&to=noon").body()).contains("to must be a time");
    assertThat(alpha.get(explain + "&to=2023-10-24T10:01Z").body()).contains("at most a day");
    assertThat(alpha.get("/api/firm/advice?book=X").body()).contains("no book X");
    assertThat(operator.get("/api/firm/advice").body()).contains("needs a firm's token");
  }

  private Path config(String firms) throws IOException {
    return Files.writeString(
        Files.createTempFile(directory, "config", ".yaml"),
        "http: {firm_tokens: '%s', max_streams_per_firm: 3}\nledger: {firms: {%s}}"
            .formatted(tokens, firms));
  }

  private Site site(Path file) throws IOException {
    Site started =
        new Site(
            HttpAccess.of("127.0.0.1", 0, Caller.OPERATORS_TOKEN),
            ServiceConfig.read(file),
            this::slowCluster);
    started.view.advice().setCaughtUp(true);
    return teardown.add(started);
  }

  private Cluster slowCluster() {
    jobsStarted.incrementAndGet();
    try {
      kafkaAnswers.await();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    throw new InvalidInputException("cannot read a record of MM1");
  }

  private void advise(String maker, String symbol, String status, int n) {
    site.view
        .advice()
        .accept(
            maker + "|" + symbol,
            Json.write(
                Map.of(
                    "book", Site.BOOK, "maker", maker, "symbol", symbol, "status", status, "n",
                    n)));
  }

  private void awaitMetric(String line) {
    await()
        .atMost(TopicReader.PATIENCE)
        .until(() -> operator.get("/metrics").body().contains(line));
  }

  private static void awaitStatus(Caller caller, String path, int status) {
    await().atMost(TopicReader.PATIENCE).until(() -> caller.get(path).statusCode() == status);
  }
}
