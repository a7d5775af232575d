package rebateadvisor.app.eventtime;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import rebateadvisor.app.Fixtures;
import rebateadvisor.app.LotFixtures;
import rebateadvisor.app.ledger.accrual.AccrualMeasure;
import rebateadvisor.app.ledger.past.PastRun;
import rebateadvisor.app.models.catalog.ServedBook;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Side;

/**
 * Ten made-up minutes in which a bid of 10 contracts at 2.05 earns a dollar a second, live and from
 * files.
 */
class VerifiedQuotesTest {
  private static final String OPTION = Fixtures.CALL;
  private static final String VERIFY = "ledger: {verify_quotes: true}";

  private static ServedBook served;
  @TempDir private static Path directory;

  private final List<Event> events = new ArrayList<>();

  @BeforeAll
  static void solve() {
    served = Fixtures.served(LotFixtures.PER_SECOND, directory.resolve("solved"));
  }

  @AfterAll
  static void close() {
    served.tables().close();
  }

  @BeforeEach
  void open() {
    IntStream.rangeClosed(0, 60)
        .forEach(step -> events.add(Fixtures.quote(10 * step, OPTION, "2.00", "2.15")));
    bid(0, "2.05", 10);
  }

  private void bid(double second, String price, double size) {
    events.add(
        new Event.MakerQuote(
            Fixtures.nanos(second), "A", OPTION, Fixtures.price(price), size, 0, 0));
  }

  private void fill(double second, String price, double size, String counterparty) {
    events.add(
        new Event.Fill(
            Fixtures.nanos(second),
            "A",
            OPTION,
            Side.BID,
            Fixtures.price(price),
            size,
            "F" + events.size(),
            counterparty));
  }

  private void sweep(double second) {
    events.add(
        new Event.Trade(Fixtures.nanos(second), OPTION, Fixtures.price("2.00"), 50, Side.BID));
  }

  private PastRun run(String config) throws InterruptedException {
    return EveryLedger.run(served, config, events, directory);
  }

  @ParameterizedTest
  @CsvSource({
    "0, 0.05, 600",
    "0.003, 0.05, 600",
    "0.000999999, 0.05, 600",
    "-0.003, 0.05, 600",
    "0.05, 0.05, 600",
    "-0.05, 0.05, 600",
    "0.051, 0.05, 540",
    "-0.051, 0.05, 540",
    "0.1, 0.2, 600",
    "0.003, 0, 540"
  })
  void aFillMatchesATradeWithinTheToleranceEitherWay(
      double lateSeconds, String tolerance, double money) throws Exception {
    sweep(100);
    fill(100 + lateSeconds, "2.05", 10, null);
    bid(100 + lateSeconds, "2.05", 10);

    PastRun run = run("ledger: {verify_quotes: true, fill_tolerance_seconds: " + tolerance + "}");

    assertThat(run.rebate("A")).isEqualTo(money);
    assertThat(run.alerts("A").contains("traded_through")).isEqualTo(money < 600);
  }

  @Test
  void theFillMayBeInTheNextMinute() throws Exception {
    sweep(119.999);
    assertThat(run(VERIFY).rebate("A")).isEqualTo(540);
    sweep(100);
    assertThat(run(VERIFY).rebate("A")).as("one minute is lost once").isEqualTo(540);

    events.remove(events.size() - 1);
    fill(120.002, "2.05", 10, null);
    bid(120.002, "2.05", 10);
    assertThat(run(VERIFY).rebate("A")).isEqualTo(600);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.01, 0.5})
  void oneContractExcusesNoSweep(double laterSeconds) throws Exception {
    for (int second = 1; second < 600; second++) {
      fill(second, "2.05", 1, null);
      bid(second + 0.001, "2.05", 10);
      sweep(second + laterSeconds);
    }

    assertThat(run(VERIFY).rebate("A")).isZero();
    assertThat(run("").alerts("A")).contains("traded_through");
  }

  @Test
  void fillsThatAddUpToHerSizeDo() throws Exception {
    sweep(100);
    bid(100.001, "2.05", 10);
    fill(100.003, "2.05", 4, null);
    assertThat(run("").alerts("A")).contains("traded_through");

    fill(100.004, "2.05", 6, null);
    assertThat(run(VERIFY).rebate("A")).isEqualTo(600);
  }

  @ParameterizedTest
  @CsvSource({"2.05, , false", "2.15, , true", "2.05, A, true"})
  void aHedgeOrASelfTradeExcusesNothing(String price, String counterparty, boolean named)
      throws Exception {
    fill(99.5, price, 10, counterparty);
    sweep(100);

    assertThat(run("").alerts("A").contains("traded_through")).isEqualTo(named);
  }

  @Test
  void herCancelMayBeStampedJustAfterATradeButNotHabitually() throws Exception {
    for (int second = 5; second < 600; second += 10) {
      sweep(second);
      bid(second + 0.003, "0", 0);
      bid(second + 0.103, "2.05", 10);
    }

    PastRun run = run(VERIFY);

    assertThat(run.rebate("A")).isEqualTo(594);
    assertThat(run.alerts("A")).contains("fading").doesNotContain("traded_through");
  }

  @Test
  void aFillReducesTheQuote() throws Exception {
    fill(10, "2.05", 10, null);

    assertThat(run(VERIFY).rebate("A")).isEqualTo(10);
    assertThat(run("").rebate("A")).isEqualTo(600);
  }

  @Test
  void evenOneThatIsLaterBusted() throws Exception {
    events.add(new Event.Bust(Fixtures.nanos(300), "A", OPTION, "F" + (events.size() + 1), 0));
    fill(10, "2.05", 10, null);
    sweep(10);

    PastRun run = run(VERIFY);

    assertThat(run.sum("A", AccrualMeasure.FILLS)).isZero();
    assertThat(run.rebate("A")).isEqualTo(10);
  }

  @ParameterizedTest
  @ValueSource(doubles = {-0.003, 0, 0.003})
  void aQuoteThatAllowsForItsFillIsNotReducedAgain(double lateSeconds) throws Exception {
    bid(10, "2.05", 6);
    fill(10 + lateSeconds, "2.05", 4, null);
    fill(20, "2.05", 5, null);
    fill(30, "2.05", 1, null);

    assertThat(run("ledger: {verify_quotes: true, min_size: 1}").rebate("A")).isEqualTo(30);
  }

  @ParameterizedTest
  @ValueSource(doubles = {-0.003, 0.003})
  void aFillAtANewPriceIsOfTheNewOrder(double lateSeconds) throws Exception {
    bid(10, "2.10", 10);
    fill(10 + lateSeconds, "2.10", 10, null);

    assertThat(run(VERIFY).rebate("A")).isEqualTo(10 + Math.max(0, lateSeconds));
  }

  @ParameterizedTest
  @CsvSource({"0.003, 0", "-0.003, 0", "0.06, 0.5"})
  void anOrderThatIsFilledWasNotPulled(double lateSeconds, double withheld) throws Exception {
    bid(11, "2.10", 10);
    bid(11.5, "0", 0);
    fill(11.5 + lateSeconds, "2.10", 10, null);

    assertThat(run("ledger: {min_rest_seconds: 1}").sum("A", AccrualMeasure.WITHHELD))
        .isEqualTo(withheld);
  }

  @ParameterizedTest
  @CsvSource({"2.05, 10", "0, 0"})
  void followingABurstFromBehindIsNoFlicker(String wide, double size) throws Exception {
    for (int change = 0; change < 61; change++) {
      double second = 31 + change / 305.0;
      events.add(Fixtures.quote(second, OPTION, change % 2 == 0 ? "2.05" : "2.00", "2.15"));
      bid(second + 0.2, change % 2 == 0 ? "2.10" : wide, change % 2 == 0 ? 10 : size);
    }

    PastRun run = run("ledger: {min_rest_seconds: 1}");

    assertThat(run.alerts("A")).doesNotContain("flicker");
    assertThat(run.sum("A", AccrualMeasure.WITHHELD)).isZero();
  }

  @Test
  void oldChangesDoNotPileUpAsExcuses() throws Exception {
    for (double second = 0.25; second < 600; second += 0.5) {
      events.add(Fixtures.quote(second, OPTION, "2.00", second % 1 < 0.5 ? "2.20" : "2.15"));
    }
    for (int blink = 0; blink < 100; blink++) {
      bid(500 + blink * 0.02, "0", 0);
      bid(500.01 + blink * 0.02, "2.05", 10);
    }

    assertThat(run("").alerts("A")).contains("flicker");
  }
}
