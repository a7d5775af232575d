package rebateadvisor.app.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import rebateadvisor.app.Fixtures;
import rebateadvisor.app.LotFixtures;
import rebateadvisor.app.TopicReader;
import rebateadvisor.app.cli.Cli;
import rebateadvisor.app.config.ServiceConfig;
import rebateadvisor.app.kafka.EventSender;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.app.service.Role;
import rebateadvisor.app.service.Service;
import rebateadvisor.app.service.StateDirectory;
import rebateadvisor.app.service.Teardown;
import rebateadvisor.precompute.events.EventJson;
import rebateadvisor.solver.market.Event;

/** From a plan to its review, on a real broker: the notice of new rates, and the month's budget. */
class PlannedServiceIT {
  private static final String BOOK = "SPY-270115";

  @TempDir Path directory;
  private final Teardown teardown = new Teardown();

  @AfterEach
  void stop() {
    teardown.close();
  }

  private static String run(Object... words) {
    Cli run = Cli.run(words);
    assertThat(run.exitCode()).as(run.err()).isZero();
    return run.out();
  }

  private Path plan(String name, String model) throws IOException {
    Path file = Files.writeString(directory.resolve(name + ".yaml"), model);
    run(
        "plan",
        file,
        "--budget=1e9",
        "--hours=100",
        "--no-sensitivity",
        "--out",
        directory.resolve(name));
    return directory.resolve(name);
  }

  @Test
  void aFirmSeesTheNextRatesAndTheOperatorIsWarnedOfTheBudget() throws Exception {
    Path first = plan("first", LotFixtures.PER_CONTRACT);
    Path next = plan("next", LotFixtures.PER_CONTRACT.replace("0.1, 0.1, 0.1", "0.2, 0.2, 0.2"));
    Path config =
        Files.writeString(
            directory.resolve("service.yaml"),
            """
            partitions: 1
            stale_after_seconds: 3600
            models: {notice_days: 15}
            http: {firm_tokens: '%s'}
            ledger: {share: time, firms: {F: {makers: [A]}}, pay: {budget_per_month: 50}}
            """
                .formatted(directory.resolve("tokens.json")));
    Service service =
        teardown.add(
            Service.start(
                List.of(first.resolve(BOOK + "-tables")),
                new Service.Broker.Embedded(0),
                HttpAccess.of("127.0.0.1", 0, Caller.OPERATORS_TOKEN),
                teardown.add(StateDirectory.claim(null)),
                ServiceConfig.read(config),
                Role.ALL));
    String cluster = "--bootstrap=" + service.cluster().bootstrap();
    teardown
        .add(new TopicReader(service.cluster(), Topics.MODELS))
        .awaitAny(entry -> entry.path("action").asText().equals("live"));
    List<Event> events =
        LotFixtures.inOrder(
            LotFixtures.market(0, 600),
            LotFixtures.bid(300, "A", "1.05", 50),
            LotFixtures.fill(400, "A", 10));
    EventSender sender = teardown.add(new EventSender(service.cluster()));
    events.forEach(sender::send);
    sender.flush();

    Path model = next.resolve(BOOK + ".yaml");
    assertThat(
            Cli.run("models", "publish", model, cluster, "--effective-from=2023-12-01T00:00Z")
                .err())
        .contains("notice_days");
    assertThat(run("models", "publish", model, cluster, "--effective-from=2099-01-01T00:00Z"))
        .contains("2099-01-01");
    assertThat(run("models", "list", cluster)).contains("from 2099-01-01");

    Caller firm = new Caller(service.httpPort(), Caller.issue(config, "--firm=F"));
    await()
        .atMost(TopicReader.PATIENCE)
        .until(() -> firm.json("/api/firm").toString().contains("2099-01-01"));
    String schedule = "/api/firm/schedule.csv?book=" + BOOK;
    assertThat(firm.answer(schedule).body())
        .isEqualTo(run("export", first.resolve(BOOK + "-tables"), "schedule"));
    assertThat(firm.answer(schedule + "&model=next").body())
        .isEqualTo(run("export", next.resolve(BOOK + "-tables"), "schedule"));

    run("models", "cancel", BOOK, cluster);
    await()
        .atMost(TopicReader.PATIENCE)
        .until(() -> firm.answer(schedule + "&model=next").statusCode() == 404);

    JsonNode alert =
        teardown
            .add(new TopicReader(service.cluster(), Topics.ALERTS))
            .awaitAny(each -> each.path("kind").asText().equals("month_over_budget"));
    assertThat(alert.get("message").asText()).contains("2023-10", "budget_per_month of 50");
    assertThat(Fixtures.violations("alerts", alert)).isEmpty();

    Path data =
        Files.write(directory.resolve("day.jsonl"), events.stream().map(EventJson::text).toList());
    JsonNode review =
        Fixtures.json(
            run("review", data, "--from=2023-10-23T13:35Z", cluster, "--json")
                .getBytes(StandardCharsets.UTF_8));
    assertThat(review.at("/cost/paid").asDouble()).isGreaterThan(50);
  }
}
