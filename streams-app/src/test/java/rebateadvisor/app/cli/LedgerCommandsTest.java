package rebateadvisor.app.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.NamedCsvRecord;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import rebateadvisor.app.Fixtures;
import rebateadvisor.app.LotFixtures;
import rebateadvisor.precompute.events.EventJson;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.market.TradingState;
import rebateadvisor.solver.model.Side;

class LedgerCommandsTest {
  @TempDir static Path directory;
  private static String tables;
  private static Path day;

  /**
   * Two minutes of improving at three ticks, which pays 2 a second on each side, sent backwards and
   * with a bad line.
   */
  @BeforeAll
  static void write() throws IOException {
    tables = "--tables=" + Fixtures.tables(Fixtures.MODEL, directory.resolve("tables"));
    day =
        lines(
            "day.jsonl",
            Fixtures.quote(120, Fixtures.CALL, "1.00", "1.15"),
            new Event.Trade(Fixtures.nanos(70), Fixtures.CALL, Fixtures.price("1.00"), 1, Side.BID),
            Fixtures.makerQuote(0, "=MM1", Fixtures.CALL, "1.05", "1.10"),
            Fixtures.quote(0, Fixtures.CALL, "1.00", "1.15"));
    Files.writeString(day, "{\"type\":\"fill\"}\n", StandardOpenOption.APPEND);
  }

  @Test
  void ledgerGivesAStatementAndItsAlerts() throws IOException {
    Path config =
        Files.writeString(
            directory.resolve("config.yaml"),
            "ledger: {verify_quotes: true, firms: {ALPHA: {makers: ['=MM1']}}}");

    Cli ledger =
        Cli.run(
            "ledger",
            day,
            tables,
            "--config",
            config,
            "--by=firm",
            "--format=csv",
            "--alerts",
            directory.resolve("alerts.jsonl"));

    NamedCsvRecord firm = CsvReader.builder().ofNamedCsvRecord(ledger.out()).iterator().next();
    assertThat(
            Stream.of("firm", "makers", "rebate", "withheld", "payable", "to").map(firm::getField))
        .containsExactly("ALPHA", "'=MM1", "360", "120", "360", "2023-10-23T13:32:00Z");
    assertThat(ledger.err()).contains("left out 1 record", "line 5");
    assertThat(Files.readAllLines(directory.resolve("alerts.jsonl")))
        .first()
        .asString()
        .contains("\"ts\":\"2023-10-23T13:32:00Z\"", "traded_through", "\"money_at_stake\":120.00");
  }

  @Test
  void anExistingScheduleIsPaidToEveryMakerWithNoCap() throws IOException {
    String model =
        LotFixtures.PER_SECOND.replace(
            "constant: true",
            "constant: true, existing: {per: contract, touch: -0.001, improve: 0.003}");
    Path both = Fixtures.tables(model, directory.resolve("existing"));
    Path config = Files.writeString(directory.resolve("shared.yaml"), "ledger: {share: time}");
    Path fills =
        lines(
            "fills.jsonl",
            LotFixtures.inOrder(
                    LotFixtures.market(0, 60),
                    LotFixtures.bid(0, "A", "1.05", 500),
                    LotFixtures.bid(1, "B", "1.05", 10),
                    LotFixtures.bid(1, "C", "1.00", 10),
                    LotFixtures.fill(5, "A", 500),
                    LotFixtures.fill(5, "B", 10),
                    new Event.Fill(
                        Fixtures.nanos(5),
                        "C",
                        Fixtures.CALL,
                        Side.BID,
                        Fixtures.price("1.00"),
                        10,
                        "C1"))
                .toArray(Event[]::new));

    Cli existing =
        Cli.run(
            "ledger", fills, "--tables", both, "--config", config, "--existing", "--format=csv");

    assertThat(CsvReader.builder().ofNamedCsvRecord(existing.out()))
        .map(row -> row.getField("rebate"))
        .containsExactly("150", "3", "-1");
    assertThat(Cli.run("ledger", fills, tables, "--existing").err())
        .contains("must have rebate.existing");
  }

  @Test
  void explainCutsStretchesAtItsBoundsAndKnowsTheRestOfTheirMinute() throws IOException {
    Path config =
        Files.writeString(directory.resolve("verify.yaml"), "ledger: {verify_quotes: true}");

    Cli explain =
        Cli.run(
            "explain",
            day,
            tables,
            "--config",
            config,
            "--maker==MM1",
            "--symbol=" + Fixtures.CALL,
            "--from=2023-10-23T13:30:59.5Z",
            "--to=2023-10-23T13:31:02Z",
            "--format=csv");

    assertThat(CsvReader.builder().ofNamedCsvRecord(explain.out()))
        .map(
            row ->
                Stream.of("side", "seconds", "price", "class", "rebate", "withheld", "reason")
                    .map(row::getField)
                    .collect(Collectors.joining(" "))
                    .strip())
        .containsExactly(
            "bid 0.5 1.05 improve 1 0",
            "ask 0.5 1.1 improve 1 0",
            "bid 2 1.05 improve 0 4 traded_through",
            "ask 2 1.1 improve 4 0");
  }

  @Test
  void aMistypedNameAndAMissingOpenAreWarnedOf() throws IOException {
    Path closed =
        lines(
            "closed.jsonl",
            Stream.concat(
                    Stream.of(
                        new Event.CancelAll(Fixtures.nanos(5), "=MM1", "SPY-27015"),
                        new Event.Status(Fixtures.nanos(10), Fixtures.CALL, TradingState.CLOSED)),
                    IntStream.range(11, 20)
                        .mapToObj(second -> Fixtures.quote(second, Fixtures.CALL, "1.00", "1.15")))
                .toArray(Event[]::new));

    assertThat(Cli.run("ledger", day, closed, tables).err())
        .contains("name no option or book", "closed.jsonl, line 1", "is an open status missing?");
  }

  @Test
  void refusalsNameTheirCause() throws IOException {
    refused("give --tables", "ledger", day);
    refused("TABLES@TIME", "ledger", day, tables, tables);
    refused("the time in --tables", "ledger", day, tables + "@noon");
    refused(
        "other symbols",
        "ledger",
        lines("other.jsonl", Fixtures.quote(0, "IBM", "1.00", "1.15")),
        tables);
    refused(
        "no maker's event",
        "ledger",
        lines("market.jsonl", Fixtures.quote(0, Fixtures.CALL, "1.00", "1.15")),
        tables);
    refused("would overwrite", "ledger", day, tables, "--alerts", day);
    refused(
        "either DATA",
        "explain",
        "--maker=A",
        "--from=2023-10-23T13:30Z",
        "--to=2023-10-23T13:31Z");
    refused(
        "within 31 days",
        "explain",
        day,
        tables,
        "--maker=A",
        "--from=2023-10-23T13:30Z",
        "--to=2024-10-23T13:31Z");
  }

  private static void refused(String cause, Object... words) {
    Cli result = Cli.run(words);
    assertThat(result.exitCode()).as(result.err()).isEqualTo(2);
    assertThat(result.err()).contains(cause);
    assertThat(result.out()).isEmpty();
  }

  private static Path lines(String name, Event... events) throws IOException {
    return Files.write(
        directory.resolve(name),
        Stream.of(events).map(event -> new String(EventJson.write(event), UTF_8)).toList());
  }
}
