package rebateadvisor.app.ledger.past;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import rebateadvisor.app.Fixtures;
import rebateadvisor.app.QueueVenue;
import rebateadvisor.app.QueueVenue.Conduct;
import rebateadvisor.app.QueueVenue.Firm;
import rebateadvisor.app.alert.Alert;
import rebateadvisor.app.alert.AlertKind;
import rebateadvisor.app.ledger.accrual.AccrualMeasure;
import rebateadvisor.app.models.catalog.ServedBook;
import rebateadvisor.precompute.marketdata.EventFiles;
import rebateadvisor.precompute.marketdata.rows.EventRow;
import rebateadvisor.precompute.tables.Tables;
import rebateadvisor.solver.market.Event;

/**
 * Simulated makers in one queue, under both kinds of rebate and the settings that {@code init}
 * writes.
 */
class QueueVenueTest {
  private static final String SETTINGS =
      "ledger: {positions: fills, min_rest_seconds: 1, verify_quotes: true, share: time}";
  private static final String CLEARED =
      SETTINGS.replace("fills", "cleared, firms: {SHIRKER: {makers: [SHIRKER, PARTNER]}}");
  private static final String INCLUDING = "feed_includes_makers: true\n";

  /** These are about risk, which a large order runs whoever places it. */
  private static final List<String> LIMIT_ALERTS = List.of("near_limit", "over_limit");

  private static final Map<String, ServedBook> BY_KIND = new HashMap<>();

  @BeforeAll
  static void solve(@TempDir Path directory) {
    for (String per : List.of("second", "contract")) {
      String model =
          Fixtures.payable("0.1")
              .replace("limit: 3", "limit: 6")
              .replace("multiplier: 100", "multiplier: 100\nlot_size: 10")
              .replace("payable: true", "payable: true, per: " + per);
      BY_KIND.put(
          per,
          Fixtures.served(
              model + "hedges: [{symbol: SPY, delta: 0.01}]\n", directory.resolve(per)));
    }
  }

  @AfterAll
  static void close() {
    BY_KIND.values().forEach(served -> served.tables().close());
  }

  static Stream<Arguments> kindsAndSeeds() {
    return LongStream.range(0, Boolean.getBoolean("all.seeds") ? 2 : 1)
        .boxed()
        .flatMap(seed -> Stream.of(Arguments.of("second", seed), Arguments.of("contract", seed)));
  }

  private static List<Firm> honest(ServedBook served, int count, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    return IntStream.range(0, count)
        .mapToObj(
            number ->
                Firm.honest("F" + number, random, served.book().contractsPerLot().doubleValue()))
        .toList();
  }

  private static PastRun run(ServedBook served, String config, QueueVenue venue) {
    return PastRun.of(served, config, "", venue.events()::forEach);
  }

  /** What some honest firms were paid, the share that was withheld from them, and their alerts. */
  private record Outcome(
      double paid, double withheldShare, double lotSeconds, List<String> alerts) {
    static Outcome of(
        List<Firm> firms, ServedBook served, String config, long seed, QueueVenue.Market market) {
      PastRun run = run(served, config, new QueueVenue(served, config, seed, firms, market));
      ToDoubleFunction<AccrualMeasure> sum =
          measure -> firms.stream().mapToDouble(firm -> run.sum(firm.name(), measure)).sum();
      double paid = sum.applyAsDouble(AccrualMeasure.REBATE);
      double withheld = sum.applyAsDouble(AccrualMeasure.WITHHELD);
      return new Outcome(
          paid,
          withheld / (paid + withheld),
          sum.applyAsDouble(AccrualMeasure.LOT_SECONDS),
          run.raised().stream()
              .map(alert -> alert.kind().label())
              .filter(kind -> !LIMIT_ALERTS.contains(kind))
              .toList());
    }
  }

  @ParameterizedTest
  @MethodSource("kindsAndSeeds")
  void honestFirmsKeepTheirPayAndRaiseNoAlert(String per, long seed) {
    ServedBook served = BY_KIND.get(per);
    QueueVenue.Market market = QueueVenue.simulatedMarket(served, seed, 600);
    String config = (seed % 2 == 0 ? "" : INCLUDING) + SETTINGS;
    for (int count : List.of(1, 5)) {
      Outcome outcome = Outcome.of(honest(served, count, seed), served, config, seed, market);
      assertThat(outcome.alerts).isEmpty();
      assertThat(outcome.withheldShare).isLessThan(0.03);
      assertThat(outcome.lotSeconds).isBetween(0.4 * 4 * 600, 4.0 * 600);
    }
  }

  /** Give -Dday=FILE, and -Dmodel=FILE calibrated on another day. */
  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2})
  @EnabledIfSystemProperty(named = "day", matches = ".+")
  void andOnARecordedDay(long seed, @TempDir Path directory) throws IOException {
    ServedBook served =
        Fixtures.served(Files.readString(Path.of(System.getProperty("model"))), directory);
    List<Event> events = new ArrayList<>();
    try (EventFiles files = EventFiles.open(List.of(Path.of(System.getProperty("day"))));
        Tables unused = served.tables()) {
      for (EventRow row = files.next(); row != null; row = files.next()) {
        events.add(row.requireEvent());
      }
      QueueVenue.Market market = new QueueVenue.Market(events, true);
      String config = (seed == 2 ? INCLUDING : "") + SETTINGS;
      Outcome alone = Outcome.of(honest(served, 1, seed), served, config, seed, market);
      Outcome five = Outcome.of(honest(served, 5, seed), served, config, seed, market);
      System.out.println(
          honest(served, 1, seed).get(0) + "\n  alone: " + alone + "\n  with four others: " + five);
      assertThat(alone.alerts).isEmpty();
      // Per contract the cap can hold back a large order's pay, and more makers buy more of the
      // day.
      if (!served.model().paysPerContract(0)) {
        assertThat(alone.withheldShare).isLessThan(0.03);
        assertThat(five.paid).isLessThanOrEqualTo(1.2 * alone.paid);
      }
    }
  }

  /** Each takes the honest maker's place in the same market, with the same rival. */
  @ParameterizedTest
  @MethodSource("kindsAndSeeds")
  void noShirkerNetsMoreThanAnHonestMakerWithoutAnAlert(String per, long seed) {
    ServedBook served = BY_KIND.get(per);
    QueueVenue.Market market = QueueVenue.simulatedMarket(served, seed, 600);
    Firm honest =
        new Firm("SHIRKER", Conduct.HONEST, 1 + 13 * (int) seed, 3, 10 + 20 * (double) seed);
    Firm rival = new Firm("RIVAL", Conduct.HONEST, 100, -2, 20);
    double mostNet = Double.NaN;
    for (Conduct conduct : EnumSet.range(Conduct.HONEST, Conduct.BIDS_ONLY)) {
      List<Firm> firms = new ArrayList<>(List.of(honest.as("SHIRKER", conduct), rival));
      if (conduct == Conduct.BIDS_ONLY) {
        firms.add(honest.as("PARTNER", Conduct.ASKS_ONLY));
      }
      QueueVenue venue = new QueueVenue(served, CLEARED, seed, firms, market);
      PastRun run = run(served, CLEARED, venue);
      double net =
          Stream.of("SHIRKER", "PARTNER")
              .mapToDouble(maker -> run.rebate(maker) + venue.tradingGain(maker))
              .sum();
      List<String> alerts =
          Stream.of("SHIRKER", "PARTNER")
              .flatMap(maker -> run.alerts(maker).stream())
              .filter(kind -> !LIMIT_ALERTS.contains(kind))
              .toList();

      if (conduct == Conduct.HONEST) {
        // Her net is near nothing by design, and which trades reach her is chance.
        mostNet = net + 0.03 * run.rebate("SHIRKER");
        assertThat(alerts).isEmpty();

      } else if (alerts.isEmpty()) {
        assertThat(net).as(conduct.name()).isLessThanOrEqualTo(mostNet);
      }
      if (conduct == Conduct.TOKEN_FILLS || (conduct == Conduct.DODGES && per.equals("second"))) {
        assertThat(alerts).containsAnyOf("fading", "traded_through");
      }
      if (conduct == Conduct.HAS_A_FRIEND) {
        assertThat(alerts.contains("one_counterparty")).isEqualTo(per.equals("contract"));
      }
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 5})
  void aFeedThatIncludesTheMakersIsNoticed(int count) {
    ServedBook served = BY_KIND.get("second");
    QueueVenue venue =
        new QueueVenue(
            served,
            INCLUDING + SETTINGS,
            count,
            honest(served, count, count),
            QueueVenue.simulatedMarket(served, count, 120));
    assertThat(run(served, SETTINGS, venue).raised())
        .filteredOn(alert -> alert.kind() == AlertKind.FEED_INCLUDES_MAKERS)
        .singleElement()
        .extracting(Alert::message)
        .asString()
        .contains("feed_includes_makers: true");
  }
}
