package rebateadvisor.app.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static rebateadvisor.app.Fixtures.CALL;
import static rebateadvisor.app.Fixtures.PUT;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import rebateadvisor.app.Fixtures;
import rebateadvisor.app.LotFixtures;
import rebateadvisor.precompute.events.EventJson;
import rebateadvisor.solver.exchange.Performance;
import rebateadvisor.solver.market.Event;

class PlanAndReviewTest {
  private static final String MODEL = LotFixtures.PER_CONTRACT + "currency: USD\n";
  private static final String START = "--from=2023-10-23T13:40Z";

  @TempDir Path directory;

  private Path write(String name, String text) throws IOException {
    return Files.writeString(directory.resolve(name), text);
  }

  private Cli plan(Object budget, Object... more) {
    return Cli.run(
        Stream.concat(
                Stream.of(
                    "plan",
                    "--budget",
                    budget,
                    "--hours=100",
                    "--no-sensitivity",
                    "--json",
                    "--out",
                    directory.resolve("plan")),
                Stream.of(more))
            .toArray());
  }

  private static JsonNode json(Cli run) {
    assertThat(run.exitCode()).as(run.err()).isZero();
    return Fixtures.json(run.out().getBytes(StandardCharsets.UTF_8));
  }

  private static void assertRefused(Cli run, String... words) {
    assertThat(run.exitCode()).as(run.err()).isEqualTo(2);
    assertThat(run.err()).contains(words).doesNotContain("\tat ");
  }

  @Test
  void thePlannedModelsSolveUneditedAndCostWhatWasForecast() throws IOException {
    Path spy = write("spy.yaml", MODEL);
    Path qqq =
        write(
            "qqq.yaml",
            MODEL
                .replace("SPY-270115", "'../Q Q'")
                .replace("SPY", "QQQ")
                .replace("multiplier: 100", "multiplier: 10"));
    double fullCost = json(plan(1e12, spy, qqq)).get("cost_per_month").asDouble();

    JsonNode plan = json(plan(fullCost / 2, spy, qqq));

    double cost = 0;
    for (JsonNode book : plan.get("books")) {
      Path file = directory.resolve("plan").resolve(book.get("file").asText());
      JsonNode solved =
          json(Cli.run("solve", file, "--out", directory.resolve("tables"), "--json"));
      assertThat(solved.get("model")).isEqualTo(book.get("model"));
      assertThat(solved.get("off_target_nodes").asInt()).isZero();
      cost +=
          100 * 3600 * Performance.of(Fixtures.design(Files.readString(file))).rebatesPerSecond();
    }
    assertThat(plan.get("books").findValuesAsText("file"))
        .containsExactly("SPY-270115.yaml", "_._Q_Q.yaml");
    assertThat(plan.get("cost_per_month").asDouble())
        .isCloseTo(cost, withinPercentage(1e-7))
        .isBetween(fullCost / 20, fullCost / 2);
    assertThat(directory.resolve("plan/filing.html"))
        .content()
        .contains("Effective date", "0.35 to 0.65");
  }

  @Test
  void aPlansBadInputIsRefusedByName() throws IOException {
    Path spy = write("spy.yaml", MODEL);
    Path rupees = write("nifty.yaml", MODEL.replace("SPY", "NIFTY").replace("USD", "INR"));
    Path notice = write("notice.yaml", "models: {notice_days: 15}");

    assertRefused(plan(1, spy), "too small for any line");
    assertRefused(plan(-1, spy), "--budget");
    assertRefused(
        plan(1e9, spy, "--config", write("limit.yaml", "ledger: {pay: {budget_per_month: 10}}")),
        "budget_per_month");
    assertRefused(plan(1e9, spy, rupees), "USD", "INR");
    assertRefused(plan(1e9, spy, "--config", notice, "--effective=2020-01-01"), "notice_days");
    assertRefused(
        Cli.run("plan", spy, "--budget=1e9", "--hours=745", "--out", directory), "--hours");
    assertRefused(
        Cli.run("plan", spy, "--budget=1e9", "--hours=10", "--out", directory), "overwrite");
    assertThat(directory.resolve("plan")).doesNotExist();
  }

  /**
   * Ten minutes each side of the start. The call narrows by a tick, for which A is paid 1.00 a
   * second.
   */
  private Path market(boolean withMaker) throws IOException {
    List<Event> events = new ArrayList<>();
    for (int second = 0; second <= 1200; second += 10) {
      String ask = withMaker && second % 70 == 0 ? "1.20" : "1.15";
      events.add(Fixtures.quote(second, CALL, withMaker && second >= 600 ? "1.05" : "1.00", ask));
      events.add(Fixtures.quote(second, PUT, "2.00", ask.replace("1.", "2.")));
      if (second == 600) {
        events.add(LotFixtures.bid(600, "A", "1.05", 10));
      }
    }
    return write(
        withMaker + ".jsonl",
        events.stream().map(EventJson::text).collect(Collectors.joining("\n")));
  }

  @Test
  void aReviewGivesTheCostOfATickAgainstThePlan() throws IOException {
    Path tables = Fixtures.tables(LotFixtures.PER_SECOND, directory.resolve("tables"));
    Path accruals = directory.resolve("accruals.jsonl");
    assertThat(
            Cli.run("ledger", market(false), "--tables", tables, "--accruals", accruals).exitCode())
        .isZero();
    JsonNode plan =
        json(
            plan(
                1e12,
                write("spy.yaml", MODEL.replace("multiplier: 100", "multiplier: 1000")),
                write(
                    "qqq.yaml", MODEL.replace("SPY", "QQQ").replace("tick: 0.05", "tick: 0.01"))));

    JsonNode review =
        json(
            Cli.run(
                "review",
                market(true),
                START,
                "--control",
                PUT,
                "--accruals",
                accruals,
                "--plan",
                directory.resolve("plan"),
                "--json"));

    assertThat(review.at("/effect/quoted_spread/value").asDouble()).isCloseTo(-0.05, within(1e-9));
    assertThat(review.at("/cost/paid").asDouble()).isEqualTo(600);
    assertThat(review.at("/cost/per_tick").asDouble()).isCloseTo(3600, within(1e-6));
    assertThat(review.at("/cost/forecast/per_hour").asDouble())
        .as("the other book is not under review")
        .isCloseTo(plan.at("/books/0/cost_per_month").asDouble() / 100, within(1e-6));
    assertThat(review.at("/cost/what_to_change").toString()).contains("less than was forecast");
  }

  @Test
  void aReviewSaysWhenTheDataCannotTell() throws IOException {
    Cli review = Cli.run("review", market(true), START, "--ignore", CALL);

    assertThat(review.out()).contains("The data cannot tell");
    assertThat(review.err()).contains("with no control");
  }

  @Test
  void aReviewsBadInputIsRefusedByName() throws IOException {
    Path data = market(true);

    assertRefused(
        Cli.run("review", data, "--from=2024-01-01T00:00Z"), "--from", "2023-10-23T13:50");
    assertRefused(Cli.run("review", data, START, "--control=ABSENT"), "--control", "ABSENT");
    assertRefused(Cli.run("review", data, START, "--control", CALL + "," + PUT), "--control");
    assertRefused(Cli.run("review", data, START, "--accruals", data), "true.jsonl:1");
    assertRefused(Cli.run("review", data, START, "--out", data), "overwrite");
  }
}
