package rebateadvisor.app.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;
import rebateadvisor.app.Fixtures;
import rebateadvisor.app.LotFixtures;
import rebateadvisor.app.TopicReader;
import rebateadvisor.app.broker.EmbeddedKafka;
import rebateadvisor.app.cli.Cli;
import rebateadvisor.app.config.ServiceConfig;
import rebateadvisor.app.kafka.EventSender;
import rebateadvisor.app.service.Role;
import rebateadvisor.app.service.Service;
import rebateadvisor.app.service.StateDirectory;
import rebateadvisor.app.service.Teardown;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Side;

/** Surveillance at work, with a real broker, browser and Alertmanager. The makers are simulated. */
class CasesIT {
  @TempDir Path directory;
  private final Teardown teardown = new Teardown();
  private Path config;
  private EmbeddedKafka kafka;

  @AfterEach
  void stop() {
    teardown.close();
  }

  private Service serve(Path tables) throws IOException {
    Service service =
        teardown.add(
            Service.start(
                List.of(tables),
                new Service.Broker.External(kafka.bootstrap()),
                HttpAccess.of("127.0.0.1", 0, Caller.OPERATORS_TOKEN),
                teardown.add(StateDirectory.claim(null)),
                ServiceConfig.read(config),
                Role.ALL));
    await().atMost(TopicReader.PATIENCE).until(() -> service.notReadyBecause().isEmpty());
    return service;
  }

  private void configure(String yaml) throws IOException {
    config =
        Files.writeString(
            directory.resolve("service.yaml"),
            "partitions: 1\nstale_after_seconds: 3600\nhttp: {firm_tokens: '%s'}\n%s"
                .formatted(directory.resolve("tokens.json"), yaml));
    kafka = teardown.add(EmbeddedKafka.start(0, directory.resolve("kafka")));
  }

  private Cli run(Object... words) {
    return Cli.run(
        Stream.concat(Stream.of(words), Stream.of("--bootstrap=" + kafka.bootstrap())).toArray());
  }

  private static void send(Service service, List<Event> events) {
    try (EventSender sender = new EventSender(service.cluster())) {
      events.forEach(sender::send);
      sender.flush();
    }
  }

  @Test
  void fromANotificationToAForfeitThatSurvivesARestart() throws Exception {
    Alertmanager alertmanager = teardown.add(new Alertmanager(directory.resolve("alertmanager")));
    configure(
        """
        alerts: {alertmanagers: ['%s']}
        ledger: {firms: {CHEAT: {makers: [A, A2]}, FAIR: {makers: [B]}}, second_person: [exclusions, models]}
        """
            .formatted(alertmanager.url()));
    Path tables = Fixtures.tables(LotFixtures.PER_SECOND, directory.resolve("tables"));
    Service service = serve(tables);
    String ann = Caller.issue(config, "--user=ann", "--role=analyst");
    String bob = Caller.issue(config, "--user=bob", "--role=approver");
    Caller approver = new Caller(service.httpPort(), bob);
    send(
        service,
        LotFixtures.inOrder(
            LotFixtures.market(0, 200),
            LotFixtures.bid(0, "A", "1.05", 20),
            LotFixtures.bid(0, "B", "1.05", 10),
            new Event.Fill(
                Fixtures.nanos(30),
                "A",
                Fixtures.CALL,
                Side.BID,
                Fixtures.price("1.05"),
                1,
                "F1",
                "A2"),
            Fixtures.position(30, "A", Fixtures.CALL, 1),
            LotFixtures.bid(120, "A", "1.05", 0),
            LotFixtures.bid(120, "B", "1.05", 0)));

    // The case does not wait for an Alertmanager that is away.
    await()
        .atMost(TopicReader.PATIENCE)
        .until(
            () ->
                approver.get("/metrics").body().contains("rebate_alertmanagers_failing 1")
                    && !approver.json("/api/cases").get("cases").isEmpty());
    alertmanager.start();
    String link = alertmanager.awaitNotice("self_trade", "firing").at("/annotations/link").asText();

    try (Browser browser = Browser.start()) {
      browser.driver().get(link);
      browser.signIn(ann);
      browser.awaitText("main", "Case 1: CHEAT", "traded with her own firm", "1 at 1.05 with A2");
      browser.click("Open the timeline");
      browser.awaitText("main", "Trades and fills", "with A2");
      browser.driver().navigate().back();
      act(browser, "Wash <b>trades</b>", "hold", "pay held");
      act(browser, "Rule 4", "forfeit", "waits for approval");
      browser.element("[name=outcome] [value=referred]").click();
      act(browser, "To legal", "close", "close referred");
      assertThat(browser.count("[value=approve], main b")).isZero();
      browser.element("#sign-out").click();
      browser.awaitText("main", "You have signed out");

      browser.signIn(bob);
      act(browser, "Agreed", "approve", "pay forfeited");
      browser.click("Statement");
      browser.awaitText(".statement", "forfeited");
      browser.element("[data-param=by] [value=firm]").click();
      browser.type(
          "[data-param=period]",
          Keys.END + Keys.BACK_SPACE.toString().repeat(5) + "13" + Keys.BACK_SPACE + "0");
      browser.element("[data-param=book] [value=" + Site.BOOK + "]").click();
      browser.eventually(
          () ->
              assertThat(browser.driver().getCurrentUrl())
                  .contains("period=2023-10&", "by=firm", "book="));
    }
    send(service, LotFixtures.market(210, 700));
    alertmanager.awaitNotice("self_trade", "resolved");
    send(service, LotFixtures.market(10 * 86_400, 10 * 86_400 + 70));

    service.close();
    Service restarted = serve(tables);
    Caller again = new Caller(restarted.httpPort(), bob);
    await()
        .atMost(TopicReader.PATIENCE)
        .until(() -> run("close", "--month=2023-10", "--out=" + directory).exitCode() == 0);
    assertThat(directory.resolve("2023-10-CHEAT.csv"))
        .content()
        .contains("forfeited,,,-120.00", "total,,,0.00");
    assertThat(directory.resolve("2023-10-CHEAT.html"))
        .content()
        .doesNotContain("Wash", "Rule 4", "ann", "legal");
    assertThat(directory.resolve("2023-10-FAIR.csv")).content().contains("total,,,120.00");
    assertThat(again.json("/api/audit").get("entries"))
        .map(
            deed ->
                deed.get("user").asText()
                    + " "
                    + deed.get("action").asText()
                    + " "
                    + deed.get("text").asText())
        .containsSubsequence(
            "ann hold Wash <b>trades</b>",
            "ann forfeit Rule 4",
            "ann close referred To legal",
            "bob approve Agreed",
            System.getProperty("user.name") + " close_month Closed 2023-10");
    assertThat(again.json("/api/cases").get("cases")).as("old alerts open no new case").hasSize(1);

    twoPeopleOnTwoInstancesLoseNothing(new Caller(serve(tables).httpPort(), ann), again);
    aCommandWaitsForASecondPerson(
        again,
        "2",
        "exclude",
        Site.BOOK,
        "--from=2023-10-23T13:30Z",
        "--to=2023-10-23T13:31Z",
        "--reason=Outage");
    aCommandWaitsForASecondPerson(again, "3", "models", "retire", Site.BOOK);
  }

  private static void act(Browser browser, String reason, String action, String result)
      throws InterruptedException {
    browser.eventually(() -> browser.element("[value=" + action + "]"));
    browser.type("textarea", reason);
    browser.element("[value=" + action + "]").click();
    browser.awaitText("main", result, reason);
  }

  private static void twoPeopleOnTwoInstancesLoseNothing(Caller one, Caller other)
      throws Exception {
    int before = one.json("/api/cases/1").get("history").size();
    List<Callable<Integer>> steps = new ArrayList<>();
    for (int round = 0; round < 10; round++) {
      String action = round == 0 ? "hold" : "note";
      Stream.of(one, other).forEach(caller -> steps.add(() -> caller.act("1", action, "at once")));
    }
    ExecutorService people = Executors.newCachedThreadPool();
    List<Integer> statuses = new ArrayList<>();
    for (Future<Integer> status : people.invokeAll(steps)) {
      statuses.add(status.get());
    }
    people.shutdown();
    assertThat(statuses).containsOnlyOnce(409).containsOnly(200, 409);
    await()
        .atMost(TopicReader.PATIENCE)
        .untilAsserted(
            () -> {
              assertThat(one.json("/api/cases/1")).isEqualTo(other.json("/api/cases/1"));
              assertThat(one.json("/api/cases/1").get("history")).hasSize(before + 19);
            });
  }

  private void aCommandWaitsForASecondPerson(Caller approver, String id, Object... command)
      throws Exception {
    assertThat(run(command).err()).contains("have case " + id + " approved");
    assertThat(run(command).exitCode()).isEqualTo(2);
    await().atMost(TopicReader.PATIENCE).until(() -> approver.act(id, "approve", "") == 200);
    Cli approved = run(command);
    assertThat(approved.exitCode()).as(approved.err()).isZero();
  }

  @Test
  void theWorstFirmAndSeriesOfAChainAreInViewAndEveryPageFits() throws Exception {
    StringBuilder model =
        new StringBuilder(
            """
            book: SPY-270115
            tick: 0.05
            multiplier: 100
            spread_levels: 3
            numerics: {method: averaged}
            maker: {horizon_seconds: 10, delta: {limit: 5, running_penalty: 0.0001, terminal_penalty: 0.0001}, max_take: 2, take_rate: 1}
            fees: {per_contract: 0.004, per_order: 0.0005}
            rebate: {target_rate: [0, 0.000001, 0.000001], constant: true}
            options:
            """);
    List<String> symbols =
        IntStream.range(500, 700).mapToObj("SPY270115C00%s000"::formatted).toList();
    String rates = "{touch: [0.001, 0.001, 0.001], improve: [0.002, 0.002, 0.002]}";
    symbols.forEach(
        symbol ->
            model.append(
                "  - {symbol: %s, delta: 0.5, spread_shares: [0.2, 0.3, 0.5], fill_rates: {bid: %s, ask: %2$s}}\n"
                    .formatted(symbol, rates)));
    configure(
        "ledger: {obligation: {time: 0.9, series: 1}, pay: {only_if_met: true, budget_per_month:"
            + " 5000}}");
    Service service = serve(Fixtures.tables(model.toString(), directory.resolve("tables")));
    String worst = symbols.get(137);
    List<Event> events = new ArrayList<>();
    for (String symbol : symbols) {
      IntStream.rangeClosed(0, 8)
          .forEach(step -> events.add(Fixtures.quote(50 * step, symbol, "1.00", "1.15")));
      IntStream.range(0, 10)
          .forEach(
              maker ->
                  events.add(Fixtures.makerQuote(0, "MAKER-" + maker, symbol, "1.05", "1.10")));
    }
    IntStream.range(0, 10)
        .forEach(maker -> events.add(Fixtures.position(0, "MAKER-" + maker, worst, maker % 3)));
    send(
        service,
        LotFixtures.inOrder(
            events,
            new Event.MakerQuote(
                Fixtures.nanos(36), "MAKER-7", worst, Event.NO_PRICE, 0, Event.NO_PRICE, 0)));

    try (Browser browser = Browser.start()) {
      browser.driver().get("http://127.0.0.1:" + service.httpPort());
      browser.signIn(Caller.issue(config, "--user=ann", "--role=analyst"));
      await()
          .atMost(TopicReader.PATIENCE)
          .ignoreExceptions()
          .until(
              () ->
                  browser
                      .element(".firms tbody")
                      .getText()
                      .matches("(?s)MAKER-7.*" + worst + ".*"));
      browser.element(".firms a").click();
      browser.awaitText(".series tbody tr", worst);
      browser.click("Alerts");
      browser.awaitText(".standing", "presence at risk", "MAKER-7");

      SoftAssertions fitting = new SoftAssertions();
      for (String view :
          List.of(
              "overview",
              "cases?id=1",
              "cases",
              "alerts",
              "presence",
              "books",
              "makers",
              "curve",
              "models",
              "timeline",
              "statement",
              "statement?by=firm",
              "audit")) {
        browser.driver().get("http://127.0.0.1:" + service.httpPort() + "/#" + view);
        browser.eventually(
            () -> browser.element("main > [data-key=" + view.split("\\?", -1)[0] + "] table"));
        for (int width : new int[] {1280, 390}) {
          fitting
              .assertThat(browser.fits(width, view.replaceAll("\\W", "-")))
              .as("%s at %s", view, width)
              .isTrue();
        }
      }
      fitting.assertAll();
    }
  }
}
