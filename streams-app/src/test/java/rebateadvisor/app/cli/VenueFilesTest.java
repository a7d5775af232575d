package rebateadvisor.app.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import rebateadvisor.app.Fixtures;
import rebateadvisor.precompute.marketdata.EventFiles;
import rebateadvisor.precompute.marketdata.rows.EventRow;
import rebateadvisor.precompute.survey.BookDraft;
import rebateadvisor.precompute.survey.MarketSurvey;
import rebateadvisor.solver.market.Event;

/** Made-up files with the hours, symbols and snapshots that venues really have. */
class VenueFilesTest {
  private static final Path FAULTS = Path.of("src/test/resources/faults");
  private static final String COLUMNS =
      "--columns=ts=time,bid_size=bid_qty,ask_size=ask_qty,price=last,";

  @TempDir static Path shared;
  @TempDir Path directory;

  @BeforeAll
  static void solve() {
    ok("solve", FAULTS.resolve("one-option.yaml"), "--out=" + shared.resolve("tables"));
  }

  private static Cli ok(Object... words) {
    Cli result = Cli.run(words);
    assertThat(result.exitCode()).as(result.err()).isZero();
    return result;
  }

  private Cli ledger(Path events, String config) throws IOException {
    Path file = Files.writeString(directory.resolve("config.yaml"), config);
    return ok(
        "ledger",
        events,
        "--tables=" + shared.resolve("tables"),
        "--config=" + file,
        "--by=firm",
        "--format=json");
  }

  private static String figure(Cli ledger, String field) {
    return Fixtures.json(ledger.out().getBytes(UTF_8)).at("/accounts/0/" + field).asText();
  }

  @ParameterizedTest(name = "{0} {1}")
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          lunch-break/ticking;              'breaks: [{from: 11:30, to: "13:00"}],'; 7200; ''
          weekend-session/events;           'extra_days: {2025-02-01: {open: 9:15, close: "15:30"}},'; 1200; ''
          weekend-session/events;           ''; 0;    while ledger.calendar has it closed
          overnight-session/events;         ''; 1200; ''
          overnight-session/events;         'trade_date: close,'; 1200; ''
          fill-ids-restart-at-night/events; ''; 1860; ''
          renamed-after-split/events;       ''; 1200; ABC1271217C00050000
          """)
  void theLedgerPaysForTheVenuesHours(String events, String keys, String payable, String warning)
      throws IOException {
    Path file = FAULTS.resolve(events + ".jsonl");
    Cli ledger =
        ledger(
            file,
            Files.readString(file.resolveSibling("service.yaml"))
                .replace("calendar: {", "calendar: {" + keys + " "));

    assertThat(figure(ledger, "payable")).isEqualTo(payable);
    assertThat(ledger.err().lines().filter(line -> line.startsWith("warning")))
        .hasSize(warning.isEmpty() ? 0 : 1)
        .allMatch(line -> line.contains(warning));
  }

  @Test
  void anIdThatReturnsAtOnceWithAnotherSizeIsNamed() throws IOException {
    String events = Files.readString(FAULTS.resolve("fill-ids-restart-at-night/events.jsonl"));
    Path file =
        Files.writeString(
            directory.resolve("events.jsonl"),
            events.replaceFirst("T21:01(:00.*\"size\": )5", "T14:52$16"));

    assertThat(ledger(file, "ledger: {positions: fills}").err())
        .contains("its id 1 was that of a fill with another");
  }

  @ParameterizedTest
  @ValueSource(strings = {",", ",\r\n"})
  void anArrayOfEventsIsReadAsItsLinesAre(String between) throws IOException {
    Path lines = FAULTS.resolve("overnight-session/events.jsonl");
    String array = "\uFEFF[\n" + String.join(between, Files.readAllLines(lines)) + "]";
    Path file = Files.writeString(directory.resolve("events.json"), array);
    assertThat(ledger(file, "ledger: {}").out()).isEqualTo(ledger(lines, "ledger: {}").out());

    Files.writeString(file, array.substring(0, array.length() - 1));
    assertThat(Cli.run("ledger", file, "--tables=" + shared.resolve("tables")).err())
        .contains("breaks off");
  }

  @Test
  void aBlankKeyAndAnEmptyConfigAreNamed() throws IOException {
    Path events = FAULTS.resolve("overnight-session/events.jsonl");

    assertThat(ledger(events, "ledger:\n  zone:\n").err()).contains("ledger.zone has no value");
    assertThat(ledger(events, "# to do\n").err()).contains("has no settings");
  }

  @Test
  void aSeriesIsDueUntilItsOwnLastTradingTime() {
    Path fault = FAULTS.resolve("expiry-time-of-day");
    ok("init", fault.resolve("data.csv.gz"), "--per=second", "--out=" + directory);

    for (String events : List.of("left.jsonl", "pulled.jsonl")) {
      Cli ledger =
          ok(
              "ledger",
              fault.resolve(events),
              "--tables=" + directory.resolve("SPXW-tables"),
              "--config=" + fault.resolve("service.yaml"),
              "--by=firm",
              "--format=json");
      assertThat(figure(ledger, "two_sided_due_seconds")).isEqualTo("2100");
      assertThat(figure(ledger, "two_sided_seconds")).isEqualTo("2100");
    }
  }

  @ParameterizedTest(name = "{0} {2}")
  @CsvSource({
    "linear-crypto-options/data, 4, '', ''",
    "linear-crypto-options/data, 4, '-([CP]),', '-$1-USDT,'",
    "linear-crypto-options/data, 4, 'BTC-27MAR26', 'BTC-USD_UM-260327'",
    "linear-crypto-options/xrp, 2, '', ''",
    "decimal-strike/data, 4, '', ''",
    "spot-is-not-forward/calls-only, 2, '', ''"
  })
  void deltasComeFromEachVenuesSymbolsAndPremiums(
      String data, int options, String spelling, String other) throws IOException {
    Path given = FAULTS.resolve(data + ".csv.gz");
    Path file = directory.resolve("data.csv");
    try (InputStream in = new GZIPInputStream(Files.newInputStream(given))) {
      Files.writeString(file, new String(in.readAllBytes(), UTF_8).replaceAll(spelling, other));
    }
    Map<String, Double> expected = new HashMap<>();
    Pattern.compile("(\\S+) (-?0\\.\\d+)")
        .matcher(Files.readString(given.resolveSibling("expected.txt")))
        .results()
        .forEach(
            each ->
                expected.put(
                    (each.group(1) + ",").replaceAll(spelling, other),
                    Double.valueOf(each.group(2))));

    BookDraft draft = draft(file, data.startsWith("spot") ? 0.09 : null);

    assertThat(draft.deltas())
        .hasSize(options)
        .allSatisfy(
            (symbol, delta) ->
                assertThat(delta.doubleValue()).isEqualTo(expected.get(symbol + ",")));
    assertThat(draft.warnings()).isEmpty();
  }

  @Test
  void deltasFromTheSpotAloneAskForARate() {
    assertThat(draft(FAULTS.resolve("spot-is-not-forward/calls-only.csv.gz"), null).warnings())
        .singleElement()
        .asString()
        .contains("--interest-rate");
  }

  private static BookDraft draft(Path file, Double rate) {
    try (EventFiles files = EventFiles.open(List.of(file))) {
      return BookDraft.of(
              MarketSurvey.of(files, Map.of()),
              new BookDraft.Choice(Set.of(), 50, 10, 50, rate),
              (symbol, why) -> {})
          .get(0);
    }
  }

  private Cli calibrate(String data, String... flags) {
    Path file = FAULTS.resolve(data);
    return Cli.run(
        Stream.concat(
                Stream.of(
                    "calibrate",
                    file.resolveSibling("book.yaml"),
                    file,
                    "--out=" + directory.resolve("model.yaml"),
                    "--counts=" + directory.resolve("counts.csv")),
                Stream.of(flags))
            .toArray());
  }

  @Test
  void snapshotsGiveTheTrueCountsByTheirRunningVolumeAndAreRefusedWithout() throws IOException {
    String snapshots = "last-trade-repeated/snapshots.csv.gz";
    assertThat(calibrate("last-trade-repeated/true.csv.gz").exitCode()).isZero();
    String counts = Files.readString(directory.resolve("counts.csv"));

    assertThat(calibrate(snapshots, COLUMNS + "total_volume=volume").err())
        .contains("rises in total_volume");
    assertThat(directory.resolve("counts.csv")).hasContent(counts);
    assertThat(calibrate(snapshots, COLUMNS + "size=last_qty"))
        .returns(2, Cli::exitCode)
        .matches(refused -> refused.err().contains("repeat the last"));
    assertThat(calibrate(snapshots, COLUMNS + "size=volume"))
        .returns(2, Cli::exitCode)
        .matches(refused -> refused.err().contains("as a running volume does"));
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource({
    "'100 100 103 110', '3 7'",
    "'100 99 100 104', '4'",
    "'400 700 401 402 403 404 405', '300 1'",
    "'100 0 0 100 101', '1'",
    "'100 0 2 5', '2 3'",
    "'100 2 5', '2 3'",
    "'100 night 0 4', '4'",
    "'100 night 170 171', '1'"
  })
  void aRunningVolumeMayResetStallOrBlink(String volumes, String sizes) throws IOException {
    StringBuilder text =
        new StringBuilder("ts,symbol,bid,bid_size,ask,ask_size,price,total_volume\n");
    long tsNanos = Fixtures.nanos(0);
    for (String volume : volumes.split(" ", -1)) {
      tsNanos += TimeUnit.SECONDS.toNanos(volume.equals("night") ? 60_000 : 1);
      text.append(volume.equals("night") ? "" : tsNanos + ",X,1,1,2,1,2," + volume + "\n");
    }
    List<String> read = new ArrayList<>();
    try (EventFiles files =
        EventFiles.open(List.of(Files.writeString(directory.resolve("s.csv"), text)))) {
      for (EventRow row = files.next(); row != null; row = files.next()) {
        if (row.requireEvent() instanceof Event.Trade trade) {
          read.add(Long.toString((long) trade.size()));
        }
      }
    }
    assertThat(String.join(" ", read)).isEqualTo(sizes);
  }

  @Test
  void aLiveRecordingCountsEachTradeOnceAndLeavesOutWhatWasSkipped() throws IOException {
    assertThat(calibrate("dbn-live-trades-twice/live.dbn").out())
        .containsPattern("repeated trade +242\\b");

    Cli skipped = calibrate("dbn-live-skipped-records/live.dbn");
    assertThat(skipped.err()).contains("the vendor skipped records");
    assertThat(directory.resolve("counts.csv"))
        .content()
        .as("566 s with the gap")
        .contains(",bid,2,325.13");
  }
}
