package rebateadvisor.app.ledger.past;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import rebateadvisor.app.Fixtures;
import rebateadvisor.app.alert.AlertEvidence;
import rebateadvisor.app.alert.AlertKind;
import rebateadvisor.app.ledger.accrual.AccrualMeasure;
import rebateadvisor.app.ledger.accrual.Stretch;
import rebateadvisor.app.models.catalog.ServedBook;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.market.TradingState;
import rebateadvisor.solver.model.Side;

/**
 * What is paid for, case by case: ten minutes under the paper's SPXW model, where four ticks pay
 * 0.003 × 100 a second on each side.
 */
class PaidForTest {
  private static final String OPTION = "SPXW231024C04225000";

  private static final String IN_FEED = "feed_includes_makers: true\n";
  private static ServedBook spxw;

  private final List<Event> events = new ArrayList<>();

  @BeforeAll
  static void solve(@TempDir Path directory) throws IOException {
    spxw =
        Fixtures.served(
            Files.readString(Path.of("../examples/spxw.yaml")), directory.resolve("spxw"));
  }

  @AfterAll
  static void close() {
    spxw.tables().close();
  }

  private void market(double from, double to, String bid, String ask) {
    for (double second = from; second <= to; second += 10) {
      events.add(Fixtures.quote(second, OPTION, bid, ask));
    }
  }

  private void quotes(double second, String bid, String ask) {
    events.add(Fixtures.makerQuote(second, "MM1", OPTION, bid, ask));
  }

  /** She improves a four-tick market. */
  private void tenMinutesFrom(double second) {
    market(second, second + 600, "12.30", "12.34");
    quotes(second, "12.31", "12.33");
  }

  private void fill(
      double second, Side side, String price, double size, String id, String counterparty) {
    events.add(
        new Event.Fill(
            Fixtures.nanos(second),
            "MM1",
            OPTION,
            side,
            Fixtures.price(price),
            size,
            id,
            counterparty));
  }

  private void trade(double second, String price, Side hit) {
    events.add(new Event.Trade(Fixtures.nanos(second), OPTION, Fixtures.price(price), 1, hit));
  }

  private void status(double second, TradingState state) {
    events.add(new Event.Status(Fixtures.nanos(second), OPTION, state));
  }

  /** Also checks that her stretches add up. */
  private PastRun run(String config) {
    PastRun run = PastRun.of(spxw, config, "MM1", events::forEach);
    assertThat(
            run.stretches().stream()
                .map(Stretch::rebate)
                .reduce(BigDecimal.ZERO, BigDecimal::add)
                .doubleValue())
        .isEqualTo(run.rebate("MM1"));
    return run;
  }

  private double paid(String config) {
    return run(config).rebate("MM1");
  }

  @Test
  void anOptionEarnsUntilItsDateEndsInTheLedgersZone() {
    double midnightUtc = 34.5 * 3600;
    tenMinutesFrom(midnightUtc - 100);

    assertThat(paid("")).isEqualTo(60);
    assertThat(paid("ledger: {zone: America/New_York}")).isEqualTo(360);
    assertThat(paid("ledger: {zone: Europe/Paris}")).isZero();
  }

  @Test
  void aQuoteEndsAtTheClose() {
    quotes(0, "12.31", "12.32");
    market(0, 0, "12.30", "12.33");
    status(0.5, TradingState.CLOSED);
    status(60, TradingState.OPEN);
    market(60, 660, "12.30", "12.33");

    assertThat(paid("")).isEqualTo(0.2);
  }

  @Test
  void soDoesTheMarkets() {
    market(0, 0, "12.30", "12.33");
    status(1, TradingState.CLOSED);
    quotes(2, "12.31", "12.32");
    IntStream.rangeClosed(1, 10).forEach(minute -> status(60 * minute, TradingState.OPEN));

    assertThat(paid("")).isZero();
  }

  @Test
  void aQuoteDoesNotOutliveANightButOneSentBeforeTheOpenCounts() {
    tenMinutesFrom(0);
    market(86_400, 87_000, "12.30", "12.34");
    assertThat(paid("")).isEqualTo(360);

    quotes(86_300, "12.31", "12.33");
    assertThat(paid("")).isEqualTo(720);
  }

  @Test
  void theUnderlyingAndGreeksDoNotShowThatTheMarketIsAlive() {
    tenMinutesFrom(0);
    for (int second = 610; second < 11_400; second += 10) {
      events.add(new Event.Underlying(Fixtures.nanos(second), "SPXW-231024", 4224, null));
      events.add(new Event.Greeks(Fixtures.nanos(second), OPTION, 0.5, null));
    }

    assertThat(paid("")).isEqualTo(360);
  }

  @ParameterizedTest
  @CsvSource({
    "12.34, 12.33, 12.31, 0, true",
    "12.34, 12.32, 12.32, 0, true",
    "12.32, 12.31, 12.31, 120, false"
  })
  void aCrossedQuoteEarnsNothingAndALockedOneOnlyWhereAsked(
      String marketAsk, String bid, String ask, double money, boolean alerted) {
    market(0, 600, "12.30", marketAsk);
    quotes(0, bid, ask);

    assertThat(paid("")).isEqualTo(money);
    assertThat(run("").alerts("MM1").contains("locked_own_quote")).isEqualTo(alerted);
  }

  @ParameterizedTest
  @CsvSource({"12.33, 12.40, 600", "12.34, 12.40, 0", "12.20, 12.30, 0"})
  void aQuoteThatWouldTradeWithTheMarketMeetsNoObligation(String bid, String ask, double seconds) {
    market(0, 600, "12.30", "12.34");
    quotes(0, bid, ask);

    String shortForm = "ledger: {min_presence: 0.9, pay: {only_if_met: true}}";
    assertThat(run(shortForm).sum("MM1", AccrualMeasure.TWO_SIDED_SECONDS)).isEqualTo(seconds);
    String programme = "ledger: {obligation: {time: 0.9}}";
    assertThat(run(programme).sum("MM1", AccrualMeasure.TWO_SIDED_SECONDS)).isEqualTo(seconds);
    assertThat(run("").sum("MM1", AccrualMeasure.TWO_SIDED_SECONDS)).isEqualTo(600);
  }

  @Test
  void cancelAllEndsHerQuotes() {
    tenMinutesFrom(0);
    events.add(new Event.CancelAll(Fixtures.nanos(40), "MM1", null));

    assertThat(paid("")).isEqualTo(24);
  }

  @ParameterizedTest
  @CsvSource({"12.10, 12.55", "12.29, 12.34", "12.30, 12.31"})
  void aloneInAFeedWithNoNextPriceWideningDoesNotRaiseHerPay(String bid, String ask) {
    quotes(0, bid, ask);
    IntStream.rangeClosed(0, 60)
        .forEach(
            step ->
                events.add(
                    new Event.Quote(
                        Fixtures.nanos(10 * step),
                        OPTION,
                        Fixtures.price(bid),
                        1,
                        Fixtures.price(ask),
                        1)));

    assertThat(paid(IN_FEED)).isEqualTo(240);
  }

  @Test
  void dodgingAChargeIsPaidButNamed() {
    market(0, 600, "12.30", "12.32");
    events.add(new Event.Position(Fixtures.nanos(0), "MM1", OPTION, 20, true));
    quotes(0, "12.30", "12.31");
    PastRun charged = run("");
    quotes(0, "12.29", "12.31");
    PastRun dodging = run("");

    assertThat(charged.rebate("MM1")).isLessThan(-20_000);
    assertThat(charged.alerts("MM1")).doesNotContain("charge_avoided");
    assertThat(dodging.rebate("MM1")).isEqualTo(60);
    assertThat(evidence(dodging, AlertKind.CHARGE_AVOIDED).moneyAtStake().doubleValue())
        .isCloseTo(0.3 * (60 - charged.rebate("MM1")), within(0.01));
  }

  @Test
  void aReportedPositionIsOnlyComparedWithHerFills() {
    market(0, 600, "12.30", "12.32");
    quotes(0, "12.30", "12.32");
    double flat = paid("");
    events.add(Fixtures.position(0, "MM1", OPTION, 23));

    assertThat(paid("")).isNotCloseTo(flat, within(1_000.0));
    assertThat(paid("ledger: {positions: fills}")).isEqualTo(flat);
    for (String config : List.of("", "ledger: {positions: fills}")) {
      assertThat(evidence(run(config), AlertKind.POSITION_MISMATCH).counts().toString())
          .contains("reported=23", "counted=0");
    }
  }

  @Test
  void aPositionIsClearingsPlusTheFillsSinceEachCountedOnce() {
    tenMinutesFrom(0);
    fill(5, Side.BID, "12.31", 9, "F0", null);
    events.add(new Event.Position(Fixtures.nanos(10), "MM1", OPTION, 3, true));
    IntStream.range(0, 12_000)
        .forEach(
            number -> fill(20, Side.values()[number % 2], "12.32", 1, "F" + number + "x", null));
    fill(30, Side.BID, "12.32", 1, "F0x", null);
    fill(40, Side.ASK, "12.33", 1, "F1", null);
    events.add(Fixtures.position(41, "MM1", OPTION, 2));

    PastRun run = run("ledger: {positions: fills}");

    assertThat(run.stretches())
        .filteredOn(stretch -> stretch.symbol().equals(OPTION))
        .last()
        .extracting(stretch -> stretch.scene().position())
        .isEqualTo(2.0);
    assertThat(run.alerts("MM1")).doesNotContain("position_mismatch");
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.001})
  void blinkingEarnsNextToNothing(double awaySeconds) {
    tenMinutesFrom(0);
    for (int blink = 1; blink * 0.101 < 600; blink++) {
      quotes(blink * 0.101, "0", "0");
      quotes(blink * 0.101 + awaySeconds, "12.31", "12.33");
    }

    assertThat(paid("")).isGreaterThan(356);
    assertThat(paid("ledger: {min_rest_seconds: 1}")).isLessThan(0.7);
    assertThat(run("ledger: {min_rest_seconds: 1}").alerts("MM1")).contains("flicker");
  }

  @Test
  void followingTheMarketOrReplacingAFilledQuoteLosesNothing() {
    for (int step = 0; step <= 2_000; step++) {
      double second = step * 0.3;
      boolean wide = step % 2 == 0;
      events.add(Fixtures.quote(second, OPTION, "12.30", wide ? "12.34" : "12.33"));
      // She cancels both sides, although only the ask has moved.
      quotes(second + 0.02, "0", "0");
      quotes(second + 0.03, "12.31", wide ? "12.33" : "12.32");
      if (step % 5 == 0) {
        fill(second + 0.1, Side.BID, "12.31", 0.001, "F" + step, null);
        quotes(second + 0.1, "0", "0");
        quotes(second + 0.2, "12.31", wide ? "12.33" : "12.32");
      }
    }

    PastRun run = run("ledger: {min_rest_seconds: 1}");

    assertThat(run.rebate("MM1")).isEqualTo(paid("")).isGreaterThan(200);
    assertThat(run.alerts("MM1")).doesNotContain("flicker");
  }

  @Test
  void aSideEarnsNothingForAMinuteInWhichATradeIsThroughIt() {
    tenMinutesFrom(0);
    IntStream.range(0, 240)
        .forEach(step -> trade(1 + 2.5 * step, step % 2 == 0 ? "12.30" : "12.34", null));

    assertThat(paid("")).isEqualTo(360);
    assertThat(paid("ledger: {verify_quotes: true}")).isZero();
    AlertEvidence evidence = evidence(run(""), AlertKind.TRADED_THROUGH);
    assertThat(evidence.counts().get("trades")).isEqualByComparingTo("24");
    assertThat(evidence.moneyAtStake()).isEqualByComparingTo("36");
    assertThat(evidence.events())
        .isNotEmpty()
        .allMatch(event -> event.get("type").asText().equals("trade"));
  }

  @ParameterizedTest
  @CsvSource({"12.30, 9, 180", "12.31, 0.5, 180", "12.31, 1, 360"})
  void aQuoteThatTheFeedDoesNotShowEarnsNothing(String shownBid, double shownSize, double money) {
    quotes(0, "12.31", "12.33");
    IntStream.rangeClosed(0, 60)
        .forEach(
            step ->
                events.add(
                    new Event.Quote(
                        Fixtures.nanos(10 * step),
                        OPTION,
                        Fixtures.price(shownBid),
                        shownSize,
                        Fixtures.price("12.33"),
                        1,
                        Fixtures.price(shownBid) - Fixtures.price("0.01"),
                        Fixtures.price("12.34"))));

    assertThat(paid(IN_FEED)).isEqualTo(360);
    assertThat(paid(IN_FEED + "ledger: {verify_quotes: true}")).isEqualTo(money);
    assertThat(run(IN_FEED).alerts("MM1").contains("unseen_quote")).isEqualTo(money < 360);
  }

  @Test
  void aFillShowsWhoseQuoteTheFeedHas() {
    events.add(Fixtures.makerQuote(0, "THIEF", OPTION, "12.31", "12.33"));
    quotes(0.5, "12.31", "12.33");
    IntStream.rangeClosed(0, 60)
        .forEach(
            step ->
                events.add(
                    new Event.Quote(
                        Fixtures.nanos(10 * step),
                        OPTION,
                        Fixtures.price("12.31"),
                        1,
                        Fixtures.price("12.33"),
                        1,
                        Fixtures.price("12.30"),
                        Fixtures.price("12.34"))));
    fill(1, Side.BID, "12.31", 1, "F1", null);
    fill(1, Side.ASK, "12.33", 1, "F2", null);
    quotes(1, "12.31", "12.33");

    PastRun run = run(IN_FEED + "ledger: {verify_quotes: true}");

    assertThat(List.of(run.rebate("MM1"), run.rebate("THIEF"))).containsExactly(359.4, 0.6);
    assertThat(run.alerts("MM1")).isEmpty();
    assertThat(run.alerts("THIEF")).contains("unseen_quote");
  }

  @Test
  void beingAwayForEachTradeIsFading() {
    tenMinutesFrom(0);
    for (int second = 5; second < 600; second += 10) {
      quotes(second - 0.05, "0", "12.33");
      trade(second, "12.30", Side.BID);
      quotes(second + 0.05, "12.31", "12.33");
    }

    AlertEvidence evidence = evidence(run(""), AlertKind.FADING);

    assertThat(evidence.counts().get("trades_away"))
        .isEqualByComparingTo(evidence.counts().get("trades"));
    assertThat(evidence.falseAlarmRate()).contains("million");
  }

  @Test
  void beingPaidForHoursWithNoFillIsNamed() {
    market(0, 3_600, "12.30", "12.32");
    quotes(0, "12.31", "12.31");

    AlertEvidence evidence = evidence(run(""), AlertKind.PAID_WITHOUT_FILLS);

    // 0.0162 fills a second are expected, and ln(1e6) / 0.45 of them take 32 minutes.
    assertThat(evidence.to()).isEqualTo("2023-10-23T14:02:00Z");
    assertThat(evidence.moneyAtStake()).isEqualByComparingTo("384");
  }

  @Test
  void aFillAgainstHerOwnFirmIsASelfTrade() {
    tenMinutesFrom(0);
    fill(5, Side.BID, "12.31", 1, "F1", "MM2");

    assertThat(run("").alerts("MM1")).doesNotContain("self_trade");
    assertThat(run("ledger: {firms: {ALPHA: {makers: [MM1, MM2]}}}").alerts("MM1"))
        .contains("self_trade");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "ledger: {positions: fills}"})
  void aBustUndoesItsFillFromTheFillsTime(String config) {
    market(0, 600, "12.30", "12.32");
    quotes(0, "12.30", "12.31");
    double without = paid(config);
    fill(60, Side.BID, "12.30", 20, "F1", null);
    events.add(Fixtures.position(60, "MM1", OPTION, 20));
    events.add(new Event.Position(Fixtures.nanos(120), "MM1", OPTION, 20, true));
    assertThat(paid(config)).isLessThan(-6_000);

    events.add(new Event.Bust(Fixtures.nanos(300), "MM1", OPTION, "F1", 0));

    assertThat(paid(config)).isEqualTo(without);
    assertThat(run(config).sum("MM1", AccrualMeasure.FILLS)).isZero();
  }

  @Test
  void aBustIsOfItsOwnDaysFillIfThatHasTheId() {
    tenMinutesFrom(0);
    tenMinutesFrom(86_400);
    fill(5, Side.BID, "12.31", 2, "F1", null);
    fill(6, Side.BID, "12.31", 4, "F2", null);
    fill(86_405, Side.BID, "12.31", 8, "F1", null);
    events.add(new Event.Bust(Fixtures.nanos(86_410), "MM1", OPTION, "F1", 0));
    events.add(new Event.Bust(Fixtures.nanos(86_410), "MM1", OPTION, "F2", 1));

    assertThat(run("").sum("MM1", AccrualMeasure.FILLED_CONTRACTS)).isEqualTo(3);
  }

  private static AlertEvidence evidence(PastRun run, AlertKind kind) {
    return run.raised().stream()
        .filter(alert -> alert.kind() == kind)
        .findFirst()
        .orElseThrow(() -> new AssertionError("no " + kind))
        .evidence();
  }
}
