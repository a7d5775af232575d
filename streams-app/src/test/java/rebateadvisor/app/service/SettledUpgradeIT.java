package rebateadvisor.app.service;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import rebateadvisor.app.Fixtures;
import rebateadvisor.app.cli.Cli;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.app.ledger.LedgerStatus;
import rebateadvisor.app.state.Json;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Side;

/**
 * This build takes over, in mid-minute, from the release that settled and closed with no log of
 * terms.
 */
@Tag("slow")
class SettledUpgradeIT extends BrokerTest {
  private static final String BOOK = "SPY-270115";
  private static final double DAY = 86_400;
  private static final String CONFIG =
      """
      models: {mode: pinned}
      stale_after_seconds: 3600
      partitions: 1
      ledger:
        zone: America/New_York
        positions: fills
        firms: {ALPHA: {makers: [MM1]}}
        pay: {cap_per_month: 700}
      """;
  private static final List<String> READINGS =
      List.of(
          "statement --month=2023-10 --format=json --by=firm",
          "statement --month=2023-11 --format=json",
          "explain --maker=MM1 --from=2023-10-30T09:00 --to=2023-11-01T09:31 --format=json");

  @Test
  void everyStatementExplanationAndInvoiceIsUnchangedAndTheLedgerCarriesOn() throws Exception {
    List<String> release = Releases.launcher("99e5841");
    Path model = Files.writeString(directory.resolve("model.yaml"), Fixtures.MODEL);
    Releases.run(
        release,
        directory,
        List.of("solve", model.toString(), "--out=" + directory.resolve("tables")));
    ServeProcess released = serve(release);
    trade(
        7 * DAY,
        0,
        130,
        new Event.Fill(
            Fixtures.nanos(7 * DAY + 100),
            "MM1",
            Fixtures.CALL,
            Side.BID,
            Fixtures.price("1.05"),
            6,
            "F1"));
    trade(8 * DAY, 0, 130, new Event.CancelAll(Fixtures.nanos(7 * DAY + 120), "MM1", BOOK));
    trade(9 * DAY, 0, 90);
    for (String command :
        List.of(
            "settle --day=2023-10-30",
            "settle --day=2023-10-31",
            "close --month=2023-10 --out=" + directory.resolve("before"),
            "exclude " + BOOK + " --from=2023-10-30T09:30 --to=2023-10-30T09:31 --reason=Outage")) {
      Releases.run(release, directory, words(command));
    }
    List<String> before = new ArrayList<>();
    for (String reading : READINGS) {
      before.add(Releases.run(release, directory, words(reading)));
    }
    assertThat(released.terminate()).isZero();

    ServeProcess upgraded = serve(Cli.processWords(List.of()));

    assertThat(READINGS.stream().map(this::run).map(SettledUpgradeIT::asReleased))
        .isEqualTo(before.stream().map(SettledUpgradeIT::asReleased).toList());
    run("close --month=2023-10 --out=" + directory.resolve("after"));
    assertThat(releasedColumns("after")).isEqualTo(releasedColumns("before"));
    assertThat(directory.resolve("after/2023-10-ALPHA.html")).content().contains("700.00");
    assertThat(directory.resolve("after/2023-10-ALPHA.csv"))
        .content()
        .contains("rebate," + BOOK + ",MM1,700", "total,,,700.00");

    trade(9 * DAY, 100, 200);
    assertThat(run("settle --day=2023-11-01")).contains("No correction").doesNotContain("stale");
    assertThat(run("settle --day=2023-10-30"))
        .as("the exclusion is known from its records")
        .contains("No correction");
    assertThat(run("close --month=2023-11 --out=" + directory.resolve("after")))
        .as("200 s at 2, less October's minute at 4")
        .containsPattern("ALPHA +160.00");
    assertThat(run("terms list")).contains("an earlier release", "publication", "schedule");
    assertThat(upgraded.terminate()).isZero();
  }

  private ServeProcess serve(List<String> launcher) throws Exception {
    ServeProcess serve =
        teardown.add(
            ServeProcess.start(
                launcher,
                "--bootstrap=" + kafka.bootstrap(),
                CONFIG,
                directory,
                "--tables=" + directory.resolve("tables")));
    serve.get("/health");
    read(Topics.MODELS).awaitAny(has("/action", "live"));
    return serve;
  }

  /**
   * She earns 4 a second, and 2 once six calls put her at her limit. It returns when all is
   * written.
   */
  private void trade(double day, int fromSeconds, int toSeconds, Event... others) {
    send(others);
    send(Fixtures.makerQuote(day + fromSeconds, "MM1", Fixtures.CALL, "1.05", "1.10"));
    for (int second = fromSeconds; second <= toSeconds; second += 10) {
      send(Fixtures.quote(day + second, Fixtures.CALL, "1.00", "1.15"));
    }
    read(Topics.STATUS)
        .awaitNewest(
            LedgerStatus.key(BOOK), has("/accrued_to_nanos", Fixtures.nanos(day + toSeconds)));
  }

  /**
   * Without the fields that were added since, and the progress, which a restarted ledger says
   * again.
   */
  private static JsonNode asReleased(String json) {
    JsonNode tree = Json.read(json.getBytes(UTF_8), JsonNode.class);
    for (String field :
        List.of(
            "ledger_reached",
            "lot_seconds",
            "fill_rebate",
            "paid_contracts",
            "expected_contracts",
            "held",
            "forfeited",
            "brought_forward",
            "manual")) {
      tree.findParents(field).forEach(parent -> ((ObjectNode) parent).remove(field));
    }
    return tree;
  }

  private List<String> words(String command) {
    return Stream.concat(
            Stream.of(command.split(" ", -1)),
            Stream.of(
                "--bootstrap=" + kafka.bootstrap(), "--config=" + directory.resolve("config.yaml")))
        .toList();
  }

  private String run(String command) {
    Cli result = Cli.run(words(command).toArray());
    assertThat(result.exitCode()).as(result.err()).isZero();
    assertThat(result.err()).doesNotContain("differs from the logged terms");
    return result.out();
  }

  private List<String> releasedColumns(String invoices) throws IOException {
    return Files.readAllLines(directory.resolve(invoices).resolve("2023-10-ALPHA.csv")).stream()
        .map(
            line -> String.join(",", List.of(line.split(",", -1)).subList(0, 6)).replace(".00", ""))
        // These lines say what corrections made of the others, and add nothing.
        .filter(line -> !line.endsWith(",correction,,,0"))
        .toList();
  }
}
