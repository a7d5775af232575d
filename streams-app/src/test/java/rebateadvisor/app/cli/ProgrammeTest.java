package rebateadvisor.app.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import rebateadvisor.app.Fixtures;
import rebateadvisor.app.config.ServiceConfig;
import rebateadvisor.app.state.Json;
import rebateadvisor.precompute.events.EventJson;
import rebateadvisor.solver.market.Event;

/**
 * Each rule of a programme, worked by hand. The hours are ten minutes from 13:30 UTC, and improving
 * both sides of one option pays 4 a second.
 */
class ProgrammeTest {
  private static final String CALL = Fixtures.CALL;
  private static final String NEAR = "SPY231027P00550000";
  private static final String HOURS = "calendar: {open: '13:30', close: '13:40'}";
  private static final String ON_CALL =
      "firms: {ALPHA: {makers: [MM1, MM2], symbols: [" + CALL + "]}}";
  private static final int DAY = 86_400;

  @TempDir static Path directory;
  private final List<Event> events = new ArrayList<>();

  @BeforeAll
  static void solve() {
    Fixtures.tables(Fixtures.MODEL.replace(Fixtures.PUT, NEAR), directory.resolve("tables"));
  }

  /** From two minutes before the hours to two minutes after. */
  private void market(int... days) {
    for (int day : days) {
      for (int second = -120; second <= 720; second += 60) {
        for (String symbol : List.of(CALL, NEAR)) {
          events.add(Fixtures.quote(day * DAY + second, symbol, "1.00", "1.15"));
        }
      }
    }
  }

  private void quotes(String maker, String symbol, int from, int to) {
    quotes(maker, symbol, from, to, "1.05", "1.10");
  }

  private void quotes(String maker, String symbol, int from, int to, String bid, String ask) {
    events.add(Fixtures.makerQuote(from, maker, symbol, bid, ask));
    events.add(Fixtures.makerQuote(to, maker, symbol, "0", "0"));
  }

  private Cli run(String... settings) throws IOException {
    return Cli.run(
        "ledger",
        Files.write(
            directory.resolve("day.jsonl"),
            events.stream().map(event -> new String(EventJson.write(event), UTF_8)).toList()),
        "--tables",
        directory.resolve("tables"),
        "--by=firm",
        "--format=json",
        "--alerts",
        directory.resolve("alerts.jsonl"),
        "--config",
        Files.writeString(
            directory.resolve("config.yaml"), "ledger:\n  " + String.join("\n  ", settings)));
  }

  /** Each firm as "name presence met rebate payable". */
  private List<String> firms(String... settings) throws IOException {
    Cli ledger = run(settings);
    assertThat(ledger.exitCode()).as(ledger.err()).isZero();
    List<String> firms = new ArrayList<>();
    Json.read(ledger.out().getBytes(UTF_8), JsonNode.class)
        .get("accounts")
        .forEach(
            firm ->
                firms.add(
                    Stream.of("firm", "presence", "presence_met", "rebate", "payable")
                        .map(firm::get)
                        .map(
                            value ->
                                value.isNumber()
                                    ? value.decimalValue().toPlainString()
                                    : value.asText())
                        .collect(Collectors.joining(" "))));
    return firms;
  }

  @Test
  void nothingIsDueOrPaidOutsideTheHours() throws IOException {
    market(0, 1, 2, 5);
    for (int day : new int[] {0, 1, 2, 5}) {
      quotes("MM1", CALL, day * DAY - 100, day * DAY + 700);
    }

    // Monday in full, a holiday, half of Wednesday, and a Saturday.
    assertThat(
            firms(
                HOURS.replace(
                    "}", ", holidays: [2023-10-24], early_closes: {2023-10-25: '13:35'}}"),
                ON_CALL))
        .containsExactly("ALPHA 1 null 3600 3600");
  }

  @Test
  void timeIsDueFromTheOpenEvenOfAFirmThatNeverComes() throws IOException {
    market(0);
    quotes("MM1", CALL, 150, 600);

    assertThat(
            firms(
                HOURS,
                ON_CALL.replace(
                    "}}", "}, BETA: {makers: [MM7]}, ELSEWHERE: {makers: [MM8], books: [QQQ]}}"),
                "obligation: {time: 0.75}"))
        .containsExactly("ALPHA 0.75 true 1800 1800", "BETA 0 false 0 0");
  }

  @Test
  void aFirmIsTwoSidedWhileAnyOneOfItsMakersIs() throws IOException {
    market(0);
    quotes("MM1", CALL, 0, 300);
    quotes("MM2", CALL, 240, 480);
    quotes("MM1", CALL, 480, 600, "1.05", "0");
    events.add(Fixtures.makerQuote(481, "MM2", CALL, "0", "1.10"));

    assertThat(firms(HOURS, ON_CALL)).singleElement().asString().startsWith("ALPHA 0.8 ");
    assertThat(firms(HOURS, "firms: {ALPHA: {makers: [MM1, MM2]}}"))
        .singleElement()
        .asString()
        .startsWith("ALPHA 0.4 ");
  }

  @Test
  void beingAtHerLimitExcusesPayButNotTheObligation() throws IOException {
    market(0);
    events.add(Fixtures.position(0, "MM1", CALL, 6));
    quotes("MM1", CALL, 0, 300);

    assertThat(firms(HOURS, ON_CALL)).containsExactly("ALPHA 0.5 null 600 600");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "{max_width: 0.25} | | 1",
        "{max_width: 0.24} | | 0.5",
        "{max_width: 0.25, min_size: 2} | | 0",
        "{bid_below: 1, max_width: 0.05}, {max_width: 1} | | 0.5",
        "{bid_below: 0.95, max_width: 0.05}, {max_width: 1} | | 1",
        "{days_below: 5, max_width: 0.01}, {max_width: 1} | | 0.5",
        "{days_below: 4, max_width: 0.01}, {max_width: 1} | | 1",
        "{max_width: 0.125} | relief: [{from: 2023-10-20, to: 2023-10-23, width_times: 2}] | 1",
        "{max_width: 0.125} | relief: [{from: 2023-10-24, to: 2023-10-25, width_times: 2}] | 0.5",
        "{max_width: 0.24} | exempt: {days_from: 270} | 1"
      })
  void theFirstRowThatFitsHerBidAndTheExpiryDecides(String grid, String more, String presence)
      throws IOException {
    market(0);
    quotes("MM1", CALL, 0, 600, "0.95", "1.20");
    quotes("MM1", NEAR, 0, 600);

    assertThat(
            firms(
                HOURS,
                "obligation: {time: 0.9, grid: ["
                    + grid
                    + "]"
                    + (more == null ? "" : ", " + more)
                    + "}"))
        .singleElement()
        .asString()
        .startsWith("MM1 " + presence + " ");
  }

  @ParameterizedTest
  @CsvSource({"'', true", "', series: 0.5', true", "', series: 0.51', false"})
  void aShareOfTheSeriesMustEachReachTheTime(String series, boolean met) throws IOException {
    market(0);
    quotes("MM1", CALL, 0, 600);
    quotes("MM1", NEAR, 0, 480);

    assertThat(firms(HOURS, "obligation: {time: 0.9" + series + "}"))
        .containsExactly("MM1 0.9 " + met + " 4320 4320");
  }

  @Test
  void theWorstDaysAreDroppedAndPayFollowsEachMonthsVerdict() throws IOException {
    market(0, 1, 2, 9);
    quotes("MM1", CALL, 0, 600);
    quotes("MM1", CALL, DAY, DAY + 60);
    quotes("MM1", CALL, 2 * DAY, 2 * DAY + 480);
    quotes("MM1", CALL, 9 * DAY, 9 * DAY + 600);

    // October earns 4,560, at 63% or without its worst day 90%. November earns 2,400, at 100%.
    assertThat(firms(HOURS, ON_CALL, "obligation: {time: 0.9}", "pay: {only_if_met: true}"))
        .containsExactly("ALPHA 0.725 false 6960 2400");
    assertThat(
            firms(
                HOURS,
                ON_CALL,
                "obligation: {time: 0.9, drop_worst_days: 1}",
                "pay: {only_if_met: true, cap_per_month: 3000}"))
        .containsExactly("ALPHA 0.933333333 true 6960 5400");
  }

  @Test
  void aFirmOfWhichNothingIsDueHasNotMetWhatItsPayHangsOn() throws IOException {
    market(0);
    quotes("MM1", CALL, 0, 60);
    String mistyped = "firms: {ALPHA: {makers: [MM1], books: [SPY-270151]}}";

    assertThat(firms(HOURS, mistyped, "obligation: {time: 0.9}", "pay: {only_if_met: true}"))
        .containsExactly("ALPHA null false 240 0");
    assertThat(firms(HOURS, mistyped, "obligation: {time: 0.9}"))
        .containsExactly("ALPHA null null 240 240");
  }

  @Test
  void aMakerWhoStaysAtHerLimitHasNotMetTheShortForm() throws IOException {
    market(0);
    events.add(Fixtures.position(-120, "MM1", CALL, 6));
    quotes("MM1", CALL, 0, 600, "0", "1.10");

    assertThat(firms("min_presence: 0.9", "pay: {only_if_met: true}"))
        .containsExactly("MM1 null false 1200 0");
  }

  @Test
  void aMakerWithAFirmsNameDoesNotPutItAtRisk() throws IOException {
    market(0);
    quotes("MM1", CALL, 0, 600);
    quotes("ALPHA", CALL, 0, 60);

    firms(HOURS, ON_CALL, "obligation: {time: 0.9}");

    assertThat(Files.readAllLines(directory.resolve("alerts.jsonl")))
        .filteredOn(line -> line.contains("presence_at_risk"))
        .singleElement()
        .asString()
        .contains("ALPHA (maker) has been two-sided for 10.0%");
  }

  @Test
  void theAlertSaysHowManyMoreMinutesTheFirmCanMiss() throws IOException {
    market(0);
    quotes("MM2", CALL, 180, 600);

    firms(HOURS, ON_CALL, "obligation: {time: 0.9}");

    // Seven trading days of ten minutes allow seven to be missed, and three have been.
    assertThat(Files.readAllLines(directory.resolve("alerts.jsonl")))
        .filteredOn(line -> line.contains("presence_at_risk"))
        .singleElement()
        .asString()
        .contains("ALPHA has been two-sided for 40.0% of 2023-10", "can miss 4 more minutes");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "calendar: {open: '9.30', close: '16:00'} | ledger.calendar.open",
        "calendar: {open: '16:00', close: '16:00'} | ledger.calendar.close",
        "calendar: {open: '09:30', close: '16:00', holidays: [2023-02-30]} | 2023-02-30",
        "calendar: {open: '09:30', close: '16:00', early_closes: {2023-11-24: '17:00'}} |"
            + " early_closes",
        "calendar: {open: '09:30', close: '16:00', early_closes: {2023-11-25: '13:00'}} | none of"
            + " the weekdays",
        "calendar: {open: '09:30', close: '16:00', weekdays: []} | ledger.calendar.weekdays",
        "firms: {A: {makers: [X]}, B: {makers: [X]}} | one firm only",
        "firms: {A: {makers: [X], symbols: []}} | symbols",
        "pay: {cap_per_month: } | ledger.pay.cap_per_month must be given a value",
        "obligation: {time: 0.9, series: } | ledger.obligation.series",
        "obligation: {time: 0.9, grid: [{max_width: }]} | max_width",
        "firms: {A: {makers: [X], books: }} | books",
        "obligation: {time: 90} | ledger.obligation.time",
        "obligation: {series: 0.8} | time",
        "obligation: {time: 0.9, grid: [{max_width: 5}, {bid_below: 20, max_width: 1}]} | can never"
            + " apply",
        "obligation: {time: 0.9, relief: [{from: 2021-01-08, to: 2021-01-04, width_times: 2}]} | no"
            + " earlier",
        "pay: {only_if_met: true} | needs an obligation"
      })
  void aMistakeIsRefusedWithItsKeyAndLine(String setting, String named) throws IOException {
    Cli ledger = run("zone: UTC", setting);

    assertThat(ledger.exitCode()).isEqualTo(2);
    assertThat(ledger.err()).contains(named).containsPattern("config.yaml(, line |:)3");
  }

  @ParameterizedTest
  @ValueSource(strings = {"nasdaq-ise", "cboe-spx"})
  void theExamplesAreReadAndSurviveBeingRecorded(String name) {
    ServiceConfig config = ServiceConfig.read(Path.of("../examples/programmes/" + name + ".yaml"));

    assertThat(config.ledger().obligation().grid()).isNotEmpty();
    assertThat(ServiceConfig.parse(config.paySettings()).ledger()).isEqualTo(config.ledger());
  }

  @Test
  void aMistypedAssignmentIsNamed() throws IOException {
    market(0);
    quotes("MM1", CALL, 0, 600);

    assertThat(run(HOURS, ON_CALL).err()).doesNotContain("ledger.firms");
    assertThat(run(HOURS, ON_CALL.replace("symbols: [", "symbols: [SPY27O115C, ")).err())
        .contains("nothing is due there: 1; the first is SPY27O115C of ALPHA");
  }

  @Test
  void listingsOfAnUnknownBookAreNamed() throws IOException {
    market(0);
    quotes("MM1", CALL, 0, 600);
    events.add(new Event.Listing(Fixtures.nanos(0), "SPY-TYPO", "NEW", 0.5, null));

    assertThat(run(HOURS).err()).contains("NEW: no --tables is of book SPY-TYPO");
  }
}
