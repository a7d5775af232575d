package rebateadvisor.app.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.networknt.schema.JsonSchemaFactory;
import com.networknt.schema.SpecVersion;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import rebateadvisor.app.Fixtures;
import rebateadvisor.app.TopicReader;
import rebateadvisor.app.cli.Cli;
import rebateadvisor.app.config.ServiceConfig;
import rebateadvisor.app.kafka.EventSender;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.app.ledger.LedgerStatus;
import rebateadvisor.app.ledger.accrual.Accrual;
import rebateadvisor.app.ledger.accrual.AccrualMeasure;
import rebateadvisor.app.ledger.accrual.Tally;
import rebateadvisor.app.service.Role;
import rebateadvisor.app.service.Service;
import rebateadvisor.app.service.StateDirectory;
import rebateadvisor.app.service.Teardown;
import rebateadvisor.app.state.Json;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Side;

/**
 * Two firms trade with each other on a real broker, with two instances of the service. All that is
 * the rival's bears a mark, which the other firm must find nowhere.
 */
@Timeout(value = 300, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class FirmIsolationIT {
  private static final String FIRM = "<b>Alpha</b>";
  private static final List<String> MAKERS = List.of("a|b", "=1+1", Site.MARKUP);
  private static final String OWN = MAKERS.get(0);
  private static final String RIVAL = "RIVAL_MAKER";
  private static final String RIVALS_SIZE = "7654321";
  private static final String FROM = "2023-10-23T13:30:00Z";
  private static final String TO = "2023-10-23T13:32:00Z";

  /** Her names, her fills, her quotes' size, a profile that they share, and an operator's words. */
  private static final List<String> MARKS =
      List.of("RIVAL_FIRM", RIVAL, "RIVAL_FILL", RIVALS_SIZE, "rival_profile", "RIVAL_OUTAGE");

  private static final Teardown TEARDOWN = new Teardown();

  @TempDir static Path directory;
  private static Path config;
  private static Service service;
  private static Service second;
  private static Caller firm;
  private static Caller rival;
  private static Caller operator;
  private static JsonNode description;

  @BeforeAll
  static void trade() throws Exception {
    config =
        config(
            "service.yaml",
            Map.of(FIRM, Map.of("makers", MAKERS), "RIVAL_FIRM", Map.of("makers", List.of(RIVAL))));
    Path tables =
        Fixtures.tables(
            Fixtures.MODEL
                + "profiles: {rival_profile: {makers: [RIVAL_MAKER, 'a|b'], delta: {limit: 2}}}\n",
            directory.resolve("tables"));
    service = serve(List.of(tables), new Service.Broker.Embedded(0));
    second = serve(List.of(tables), new Service.Broker.External(service.cluster().bootstrap()));
    firm = new Caller(service.httpPort(), Caller.issue(config, "--firm=" + FIRM));
    rival = new Caller(service.httpPort(), Caller.issue(config, "--firm=RIVAL_FIRM"));
    operator = new Caller(service.httpPort(), Caller.OPERATORS_TOKEN);
    description = operator.json("/api/openapi.json");
    send(events());
    TEARDOWN
        .add(new TopicReader(service.cluster(), Topics.STATUS))
        .awaitNewest(
            LedgerStatus.key(Site.BOOK),
            status -> status.path("accrued_to_nanos").asLong() >= Fixtures.nanos(180));
    run("exclude", Site.BOOK, "--from=" + FROM, "--to=2023-10-23T13:31Z", "--reason=RIVAL_OUTAGE");
  }

  @AfterAll
  static void stop() {
    TEARDOWN.close();
  }

  @Test
  void noRouteShowsOneFirmATraceOfTheOther() throws Exception {
    Map<String, String> seen = walk(firm);

    seen.forEach((request, answer) -> assertThat(answer).as(request).doesNotContain(MARKS));
    // A route that only ever refused her would prove nothing.
    for (String path : routes()) {
      boolean hers = path.startsWith("/api/firm");
      if (description.get("paths").has(path)) {
        Stream<String> answers =
            seen.entrySet().stream()
                .filter(entry -> entry.getKey().split("[ ?]", -1)[1].equals(path))
                .map(Map.Entry::getValue);
        assertThat(answers.anyMatch(answer -> answer.startsWith("200 GET")))
            .as(path)
            .isEqualTo(hers);
      }
    }
    assertThat(firm.get("/metrics").statusCode()).isEqualTo(403);
    assertThat(String.join("", seen.values())).contains(MAKERS).contains(FIRM);
  }

  @Test
  void theSameWalkFindsEveryMarkForAnOperatorAndNoneWithoutAToken() throws Exception {
    assertThat(String.join("", walk(operator).values())).contains(MARKS);
    assertThat(String.join("", walk(rival).values()))
        .contains("RIVAL_FIRM", RIVAL, RIVALS_SIZE)
        .doesNotContain(MAKERS)
        .doesNotContain(FIRM);
    assertThat(String.join("", walk(new Caller(service.httpPort(), null)).values()))
        .doesNotContain(MARKS)
        .doesNotContain(MAKERS);
    assertThat(operator.get("/metrics").body()).doesNotContain(MARKS);
  }

  @Test
  void anotherFirmsMakerIsAnsweredAsOneWhoDoesNotExist() throws Exception {
    for (String path : routes()) {
      String asked = path + "?" + query(path, "maker", Map.of());
      assertThat(fetch(firm, "GET", asked + "&maker=" + RIVAL).replaceAll("\"ts\":\"[^\"]*", ""))
          .as(path)
          .isEqualTo(fetch(firm, "GET", asked + "&maker=NOBODY").replaceAll("\"ts\":\"[^\"]*", ""));
    }
  }

  @Test
  void herFiguresAreTheOperatorsAndAsDescribed() {
    JsonNode all = operator.json("/api/statement?period=2023-10-23&by=firm").at("/accounts/0");
    ((ObjectNode) all).remove("corrections");
    assertThat(described("Statement", "statement?period=2023-10-23&by=firm").get("accounts"))
        .containsExactly(all);
    assertThat(firm.answer("/api/firm/statement.csv?period=2023-10-23").body())
        .contains(",'=1+1,")
        .hasLineCount(1 + MAKERS.size());

    JsonNode rows =
        described("FirmExplanation", "explain?maker=a%7Cb&from=" + FROM + "&to=" + TO)
            .get("stretches");
    assertThat(rows.findValuesAsText("class")).contains("improve", "operator");
    assertThat(rows.findValuesAsText("rebate").stream().mapToDouble(Double::parseDouble).sum())
        .isPositive();
    assertThat(rows)
        .hasSize(
            (int)
                    run("explain", "--maker=" + OWN, "--from=" + FROM, "--to=" + TO, "--format=csv")
                        .lines()
                        .count()
                - 1);
    assertThat(described("FirmSchedule", "schedule?maker=a%7Cb&book=" + Site.BOOK).get("lines"))
        .isNotEmpty();
    assertThat(described("FirmOverview", "").get("firm").asText()).isEqualTo(FIRM);
  }

  @Test
  void everyInstanceStreamsHerAdviceAndFollowsARevocation() throws Exception {
    String token = Caller.issue(config, "--firm=" + FIRM);
    List<EventReader> streams = new ArrayList<>();
    for (Service instance : List.of(service, second)) {
      EventReader stream = TEARDOWN.add(new Caller(instance.httpPort(), token).stream(""));
      assertThat(stream.current())
          .hasSize(2 * MAKERS.size())
          .allSatisfy(advice -> assertThat(Fixtures.violations("advice", advice)).isEmpty());
      streams.add(stream);
    }

    send(
        List.of(
            Fixtures.position(201, RIVAL, Fixtures.PUT, 1),
            Fixtures.position(201, OWN, Fixtures.PUT, 5)));

    for (EventReader stream : streams) {
      assertThat(stream.until(event -> event.data().path("portfolio_delta").asDouble() < 0))
          .asString()
          .doesNotContain(MARKS);
    }
    Cli.run("tokens", "revoke", new Caller(0, token).id(), "--config=" + config);
    for (EventReader stream : streams) {
      assertThat(stream.next("end").get("error").asText()).contains("revoked");
    }
  }

  @Test
  void aClosedMonthStaysWithTheFirmThatWasPaidForIt() throws Exception {
    // September, so that the other tests' month stays open.
    Tally money = new Tally();
    money.add(AccrualMeasure.REBATE, new BigDecimal(RIVALS_SIZE));
    Accrual accrual =
        new Accrual(
            Instant.parse("2023-09-05T14:00:00Z"),
            Site.BOOK,
            OWN,
            Fixtures.CALL,
            Side.BID,
            List.of("any"),
            money,
            null,
            null);
    try (EventSender sender = new EventSender(service.cluster())) {
      sender.send(Topics.ACCRUALS, accrual.key(), accrual.write());
      sender.flush();
    }
    Path then = config("then.yaml", Map.of("RIVAL_FIRM", Map.of("makers", List.of(RIVAL, OWN))));
    run("close", "--month=2023-09", "--out=" + directory, "--config=" + then);

    assertThat(rival.answer("/api/firm/statement?period=2023-09").body()).contains(RIVALS_SIZE);
    assertThat(firm.json("/api/firm/statement?period=2023-09&by=firm").get("accounts")).isEmpty();
    assertThat(
            firm.answer("/api/firm/explain?maker=a%7Cb&from=2023-09-05T14:00Z&to=2023-09-05T14:01Z")
                .statusCode())
        .isEqualTo(403);
  }

  @Test
  void herPageShowsHerOwnAndNamesStayText() throws Exception {
    Caller visitor = new Caller(second.httpPort(), Caller.issue(config, "--firm=" + FIRM));
    try (Browser browser = Browser.start()) {
      browser.driver().get("http://127.0.0.1:" + visitor.port());
      browser.signIn(visitor.token());
      browser.complaints();
      browser.awaitText("h1", FIRM);
      shows(browser, ".advice", OWN, "=1+1", Site.MARKUP, Fixtures.CALL, "no quote");
      send(List.of(Fixtures.position(202, "=1+1", Fixtures.CALL, 9)));
      shows(browser, ".advice", "over limit");
      browser.click("Statement");
      shows(browser, ".statement", OWN, "=1+1", Site.MARKUP);
      browser.click(OWN);
      shows(browser, ".stretches", "improve", "1.05", "a point");
      browser.click("Schedule");
      shows(browser, ".schedule", Fixtures.CALL, "improve");
      assertThat(browser.complaints()).isEmpty();

      Cli.run("tokens", "revoke", visitor.id(), "--config=" + config);
      browser.awaitText(".sign-in", "revoked");
    }
  }

  private static void shows(Browser browser, String selector, String... texts) {
    browser.awaitText(selector, texts);
    assertThat(browser.driver().getPageSource()).doesNotContain(MARKS);
    assertThat(browser.count("body script, body img, h1 b")).isZero();
  }

  /** From the router of a server like the service's, so that a new route is walked by itself. */
  private static List<String> routes() throws IOException {
    try (Site site = new Site(HttpAccess.loopback(0))) {
      return site.server.paths().stream()
          .map(path -> path.replace("{name}", "app.js").replace("{id}", "1"))
          .toList();
    }
  }

  /** Each route with each firm's names, each form of the answer, and each parameter left out. */
  private static Map<String, String> walk(Caller caller) throws Exception {
    Map<String, String> seen = new LinkedHashMap<>();
    List<String> paths = new ArrayList<>(routes());
    paths.addAll(
        List.of("/nothing", "/api/makers/", "/api/firm/../makers", "/assets/../api/makers"));
    for (String path : paths) {
      Set<String> requests = new LinkedHashSet<>(List.of("HEAD " + path, "POST " + path));
      for (Map<String, String> choice :
          List.of(
              Map.of("maker", OWN),
              Map.of("maker", RIVAL),
              Map.of("maker", OWN, "by", "firm", "period", "2023-10"))) {
        requests.add("GET " + path + "?" + query(path, "", choice));
        for (String name : parameters(path)) {
          requests.add("GET " + path + "?" + query(path, name, choice));
        }
      }
      for (String request : requests) {
        String[] words = request.split(" ", 2);
        seen.put(request, fetch(caller, words[0], words[1]));
      }
    }
    return seen;
  }

  private static List<String> parameters(String path) {
    return description.get("paths").path(path).at("/get/parameters").findValuesAsText("name");
  }

  private static String query(String path, String leftOut, Map<String, String> choice) {
    Map<String, String> values =
        new HashMap<>(
            Map.of(
                "book",
                Site.BOOK,
                "symbol",
                Fixtures.CALL,
                "period",
                "2023-10-23",
                "from",
                FROM,
                "to",
                TO));
    values.putAll(choice);
    return parameters(path).stream()
        .filter(name -> !name.equals(leftOut) && values.containsKey(name))
        .map(name -> name + "=" + Caller.encode(values.get(name)))
        .collect(Collectors.joining("&"));
  }

  /** The status, the headers but for the date, and the body or the start of the stream. */
  private static String fetch(Caller caller, String method, String path) throws Exception {
    HttpResponse<InputStream> response =
        await()
            .pollDelay(Duration.ZERO)
            .atMost(TopicReader.PATIENCE)
            .until(
                () -> caller.open(method, path),
                got -> !List.of(202, 429, 503).contains(got.statusCode()));
    Map<String, List<String>> headers = new TreeMap<>(response.headers().map());
    headers.keySet().removeAll(List.of("date", "content-length"));
    try (InputStream body = response.body()) {
      return "%s %s %s %s"
          .formatted(
              response.statusCode(),
              method,
              headers,
              headers.toString().contains("text/event-stream")
                  ? new EventReader(body).current()
                  : new String(body.readAllBytes(), UTF_8));
    }
  }

  private static JsonNode described(String name, String path) {
    JsonNode closed = description.deepCopy();
    ApiTest.closeObjects(closed);
    ObjectNode schema = closed.at("/components/schemas/" + name).deepCopy();
    schema.set("components", closed.get("components"));
    JsonNode answer = firm.json(path.isEmpty() ? "/api/firm" : "/api/firm/" + path);
    assertThat(
            JsonSchemaFactory.getInstance(SpecVersion.VersionFlag.V202012)
                .getSchema(schema)
                .validate(answer))
        .isEmpty();
    return answer;
  }

  private static List<Event> events() {
    List<Event> events = new ArrayList<>();
    long bid = Fixtures.price("1.05");
    long ask = Fixtures.price("1.10");
    double size = Double.parseDouble(RIVALS_SIZE);
    MAKERS.forEach(maker -> events.add(Fixtures.position(0, maker, Fixtures.CALL, 0)));
    events.add(Fixtures.position(0, RIVAL, Fixtures.CALL, 0));
    for (int second = 0; second <= 200; second += 10) {
      long nanos = Fixtures.nanos(second);
      events.add(Fixtures.quote(second, Fixtures.CALL, "1.00", "1.15"));
      events.add(new Event.MakerQuote(nanos, RIVAL, Fixtures.CALL, bid, size, ask, size));
      for (String maker : MAKERS) {
        events.add(Fixtures.makerQuote(second, maker, Fixtures.CALL, "1.05", "1.10"));
      }
      if (second == 70) {
        events.add(new Event.Fill(nanos, OWN, Fixtures.CALL, Side.BID, bid, 1, "F1", RIVAL));
        events.add(
            new Event.Fill(nanos, RIVAL, Fixtures.CALL, Side.ASK, bid, 1, "RIVAL_FILL", OWN));
      }
    }
    return events;
  }

  private static void send(List<Event> events) {
    try (EventSender sender = new EventSender(service.cluster())) {
      events.forEach(sender::send);
      sender.flush();
    }
  }

  private static Path config(String name, Map<String, Object> firms) throws IOException {
    return Files.write(
        directory.resolve(name),
        Json.write(
            Map.of(
                "partitions",
                1,
                "stale_after_seconds",
                3600,
                "http",
                Map.of("firm_tokens", directory.resolve("tokens.json").toString()),
                "ledger",
                Map.of("firms", firms))));
  }

  private static Service serve(List<Path> tables, Service.Broker broker) throws IOException {
    Service started =
        TEARDOWN.add(
            Service.start(
                tables,
                broker,
                HttpAccess.of("127.0.0.1", 0, Caller.OPERATORS_TOKEN),
                TEARDOWN.add(StateDirectory.claim(null)),
                ServiceConfig.read(config),
                Role.ALL));
    await().atMost(TopicReader.PATIENCE).until(() -> started.notReadyBecause().isEmpty());
    return started;
  }

  private static String run(String... words) {
    Cli result =
        Cli.run(
            Stream.concat(
                    Stream.of(words), Stream.of("--bootstrap=" + service.cluster().bootstrap()))
                .toArray());
    assertThat(result.exitCode()).as(result.err()).isZero();
    return result.out();
  }
}
