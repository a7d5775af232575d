package rebateadvisor.app.eventtime;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.YearMonth;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import rebateadvisor.app.Fixtures;
import rebateadvisor.app.cli.Cli;
import rebateadvisor.app.config.ExchangeDays;
import rebateadvisor.app.config.ServiceConfig;
import rebateadvisor.precompute.events.EventJson;
import rebateadvisor.precompute.modelfile.ModelFile;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Side;

/**
 * A simulated week in Chicago. Sessions open the evening before their date and have a break, Friday
 * closes early, Saturday has a morning, and its night session runs over the end of summer time.
 */
class TradingWeekTest {
  private static final String CONFIG =
      """
      max_gap_seconds: 2000
      stale_after_seconds: 3600
      ledger:
        zone: America/Chicago
        positions: fills
        firms: {ALPHA: {makers: [MM1]}}
        obligation: {time: 0.99}
        pay: {only_if_met: true}
        calendar:
          open: "17:00"
          close: "16:00"
          trade_date: close
          breaks: [{from: "08:15", to: "08:30"}]
          early_closes: {2023-11-03: "12:00"}
          extra_days:
            2023-11-04: {open: "09:00", close: "12:00"}
            2023-11-05: {open: "18:00", close: "04:00"}
      """;

  @TempDir Path directory;

  private static double seconds(String chicago) {
    return (double)
        (LocalDateTime.parse(chicago).atZone(ZoneId.of("America/Chicago")).toEpochSecond()
            - Fixtures.OPEN_SECONDS);
  }

  private static Event.Fill fill(String time, Side side) {
    return new Event.Fill(
        Fixtures.nanos(seconds(time)),
        "MM1",
        Fixtures.CALL,
        side,
        Fixtures.price(side == Side.BID ? "1.05" : "1.10"),
        1,
        "1");
  }

  @Test
  void liveSettledAndFromFilesGiveTheSameInvoices() throws Exception {
    List<Event> events = new ArrayList<>();
    for (double at = seconds("2023-10-29T16:00"); at <= seconds("2023-11-06T18:00"); at += 1800) {
      for (String symbol : List.of(Fixtures.CALL, Fixtures.PUT)) {
        events.add(Fixtures.quote(at, symbol, "1.00", "1.15"));
      }
      events.add(
          new Event.MakerQuote(
              Fixtures.nanos(at),
              "MM1",
              Fixtures.CALL,
              Fixtures.price("1.05"),
              9,
              Fixtures.price("1.10"),
              9));
      events.add(Fixtures.makerQuote(at, "MM1", Fixtures.PUT, "0.90", "1.25"));
    }
    // Each session has a fill 1, two of them on one UTC day. The bust is of the last alone.
    events.add(fill("2023-11-01T10:10", Side.BID));
    events.add(fill("2023-11-01T17:10", Side.BID));
    events.add(fill("2023-11-02T17:10", Side.BID));
    events.add(
        new Event.Bust(Fixtures.nanos(seconds("2023-11-02T17:20")), "MM1", Fixtures.CALL, "1", 0));
    events.sort(Comparator.comparingLong(Event::tsNanos));
    Path file =
        Files.write(directory.resolve("week.jsonl"), events.stream().map(EventJson::text).toList());

    try (BackOffice office =
        new BackOffice(directory, CONFIG, ModelFile.parse(Fixtures.MODEL, "test"))) {
      for (int from = 0; from < events.size(); from += 50) {
        office.feed(events.subList(from, Math.min(events.size(), from + 50)).toArray(Event[]::new));
      }
      Map<String, Double> hours =
          new TreeMap<>(
              Map.of(
                  "10-30", 22.75, "10-31", 22.75, "11-01", 22.75, "11-02", 22.75, "11-03", 18.75,
                  "11-04", 3.0, "11-05", 11.0, "11-06", 22.75));
      // She earns 4 a second in the call, and her position stays within the limit.
      hours.forEach(
          (day, open) -> {
            String rebate = Long.toString(Math.round(4 * 3600 * open));
            assertThat(office.figure("2023-" + day, "rebate")).as(day).isEqualTo(rebate);
            office.settle("2023-" + day);
            assertThat(office.figure("2023-" + day, "rebate")).as(day).isEqualTo(rebate);
            office.settle("2023-" + day, file);
          });
      assertThat(office.figure("2023-11-02", "filled_contracts")).isEqualTo("1");
      assertThat(office.figure("2023-11-03", "filled_contracts")).isEqualTo("0");
      assertThat(office.invoices("2023-10")).containsEntry("ALPHA", "655200.00");
      office.feed(Fixtures.quote(seconds("2023-12-01T09:00"), Fixtures.CALL, "1.00", "1.15"));
      office.feed(Fixtures.quote(seconds("2023-12-01T09:10"), Fixtures.CALL, "1.00", "1.15"));
      // With the first hour of the 7th.
      assertThat(office.invoices("2023-11")).containsEntry("ALPHA", "1468800.00");
    }

    Path config = Files.writeString(directory.resolve("config.yaml"), CONFIG);
    Cli ledger =
        Cli.run(
            "ledger",
            file,
            "--tables=" + Fixtures.tables(Fixtures.MODEL, directory.resolve("own")),
            "--config=" + config,
            "--by=firm",
            "--format=json");
    assertThat(Fixtures.json(ledger.out().getBytes(UTF_8)).at("/accounts/0/payable").asLong())
        .isEqualTo(655_200 + 1_468_800);
  }

  @Test
  void daysNeverOverlapAndHoldTheirOwnSessionsInAnyCalendar() {
    SplittableRandom random = new SplittableRandom(26);
    for (int round = 0; round < 200; round++) {
      LocalTime open = LocalTime.MIDNIGHT.plusMinutes(30L * random.nextInt(48));
      int halfHours = random.nextInt(3, 48);
      ExchangeDays days =
          ServiceConfig.parse(
                  "ledger: {zone: America/Chicago, calendar: {open: '%s', close: '%s', breaks: [{from: '%s', to: '%s'}], trade_date: %s, weekdays: [mon, tue, thu, sat, sun]}}"
                      .formatted(
                          open,
                          open.plusMinutes(30L * halfHours),
                          open.plusMinutes(30),
                          open.plusMinutes(60),
                          random.nextBoolean() ? "open" : "close"))
              .ledger()
              .days();
      YearMonth month = YearMonth.of(2024, random.nextBoolean() ? 3 : 11);
      Instant start = days.startOf(month.atDay(1));
      Duration openTime = Duration.ZERO;
      for (Instant time = start;
          time.isBefore(days.startOf(month.plusMonths(1).atDay(1)));
          time = time.plusSeconds(1800)) {
        LocalDate day = days.dayOf(time);
        assertThat(time)
            .isAfterOrEqualTo(days.startOf(day))
            .isBefore(days.startOf(day.plusDays(1)))
            .isBefore(days.nextChange(time));
        openTime = openTime.plusMinutes(days.isOpen(time) ? 30 : 0);
      }
      assertThat(openTime).isEqualTo(days.openTimeLeft(month, start));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          close: '09:00';                                                     another time than open
          close: '24:00';                                                     midnight as
          close: '15:00', breaks: [{from: '14:00', to: '16:00'}];             must lie between
          close: '15:00', breaks: [{from: '13:00', to: '11:00'}];             must lie between
          close: '08:00', extra_days: {2024-03-02: {open: '07:00', close: '12:00'}}; overlaps
          close: '15:00', trade_date: next;                                   open or close
          """)
  void hoursThatCannotBeAreRefused(String keys, String cause) {
    assertThatThrownBy(
            () -> ServiceConfig.parse("ledger: {calendar: {open: '09:00', " + keys + "}}"))
        .hasMessageContaining(cause);
  }
}
