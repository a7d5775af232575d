package rebateadvisor.app.ledger.past;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static rebateadvisor.app.Fixtures.CALL;
import static rebateadvisor.app.Fixtures.nanos;
import static rebateadvisor.app.Fixtures.position;
import static rebateadvisor.app.Fixtures.price;
import static rebateadvisor.app.Fixtures.quote;
import static rebateadvisor.app.LotFixtures.bid;
import static rebateadvisor.app.LotFixtures.bust;
import static rebateadvisor.app.LotFixtures.fill;
import static rebateadvisor.app.LotFixtures.inOrder;
import static rebateadvisor.app.LotFixtures.market;
import static rebateadvisor.app.LotFixtures.trade;

import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import rebateadvisor.app.Fixtures;
import rebateadvisor.app.LotFixtures;
import rebateadvisor.app.ledger.accrual.AccrualMeasure;
import rebateadvisor.app.ledger.accrual.Stretch;
import rebateadvisor.app.models.catalog.ServedBook;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.Side;

class FillPayTest {
  @TempDir static Path directory;
  private static ServedBook served;

  @BeforeAll
  static void solve() {
    served = Fixtures.served(LotFixtures.PER_CONTRACT, directory);
  }

  @AfterAll
  static void close() {
    served.tables().close();
  }

  private static PastRun run(String ledger, Event... events) {
    PastRun run =
        PastRun.of(
            served, "ledger: {" + ledger + "}", "A", inOrder(market(0, 600), events)::forEach);
    assertThat(
            run.stretches().stream()
                .map(Stretch::rebate)
                .reduce(BigDecimal.ZERO, BigDecimal::add)
                .doubleValue())
        .isEqualTo(run.rebate("A"));
    return run;
  }

  private static List<Double> paid(PastRun run, String... makers) {
    return Stream.of(makers).map(maker -> run.sum(maker, AccrualMeasure.PAID_CONTRACTS)).toList();
  }

  private static double moneyPerContract() {
    return 100
        * served
            .tables()
            .newReader()
            .anyRow(new Cell(0, Side.BID, 3), served.grid("A").flatNode())
            .improvePerContract();
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 40, 100, 500})
  void aFillIsPaidTheSameAtAnyPositionAndRestingIsPaidNothing(int contracts) {
    PastRun run =
        run(
            "share: time",
            position(0, "A", CALL, contracts),
            bid(0, "A", "1.05", 10),
            fill(1, "A", 4));
    assertThat(moneyPerContract()).isPositive();
    assertThat(run.rebate("A")).isCloseTo(4 * moneyPerContract(), within(1e-12));
    assertThat(run.sum("A", AccrualMeasure.FILL_REBATE)).isEqualTo(run.rebate("A"));
  }

  @Test
  void onlyFillsOfAnImprovingOrderArePaid() {
    Event atTouch = new Event.Fill(nanos(5), "A", CALL, Side.BID, price("1.00"), 5, "touch");
    Event taking = new Event.Fill(nanos(20), "A", CALL, Side.BID, price("1.15"), 5, "hedge");
    PastRun run =
        run(
            "share: time",
            bid(0, "A", "1.00", 10),
            atTouch,
            fill(7, "A", 1),
            bid(10, "A", "1.05", 10),
            taking,
            bid(30, "A", "0", 0),
            fill(31, "A", 5));
    assertThat(run.rebate("A")).isZero();
    assertThat(run.sum("A", AccrualMeasure.FILLS)).isEqualTo(4);
  }

  @ParameterizedTest
  @CsvSource({"time, 10, 0", "size, 7.5, 2.5", "each, 30, 10"})
  void aSweepIsPaidOnOneLot(String share, double first, double second) {
    PastRun run =
        run(
            "share: " + share,
            bid(0, "A", "1.05", 30),
            bid(1, "B", "1.05", 10),
            trade(100, 40),
            fill(100, "A", 30),
            fill(100, "B", 10));
    assertThat(paid(run, "A", "B")).containsExactly(first, second);
  }

  @ParameterizedTest
  @CsvSource({"3, 6", "6, 3", "-3, 4", "-6, -3", "4, -3", "0, 49", "-3, -4"})
  void clocksThatDisagreeDoNotChangeWhoHeldTheLot(int firstMillis, int secondMillis) {
    double first = 100 + firstMillis / 1e3;
    PastRun run =
        run(
            "share: time",
            bid(0, "A", "1.05", 10),
            bid(1, "B", "1.05", 10),
            trade(100, 20),
            bid(first - 0.001, "A", "0", 0),
            fill(first, "A", 10),
            fill(100 + secondMillis / 1e3, "B", 10));
    assertThat(paid(run, "A", "B")).containsExactly(10.0, 0.0);
  }

  @ParameterizedTest
  @ValueSource(ints = {-3, 0, 3})
  void eachOrderOfABurstIsPaid(int skewMillis) {
    double skew = skewMillis / 1e3;
    PastRun run =
        run(
            "share: time",
            bid(0, "A", "1.05", 50),
            trade(100, 10),
            fill(100 + skew, "A", 10),
            trade(100.02, 15),
            fill(100.02 + skew, "A", 15));
    assertThat(paid(run, "A")).containsExactly(20.0);
  }

  @ParameterizedTest
  @ValueSource(doubles = {-0.003, 0, 0.000_05, 0.003})
  void anOrderThatPrintsOnceForEachRestingOrderIsPaidOnOneLot(double skew) {
    List<Event> events = new ArrayList<>(List.of(bid(0, "A", "1.05", 30), bid(1, "B", "1.05", 10)));
    for (int print = 0; print < 4; print++) {
      events.add(trade(100 + print / 1e4, 10));
      events.add(fill(100 + print / 1e4 + skew, print < 3 ? "A" : "B", 10));
    }
    Event[] all = events.toArray(Event[]::new);

    assertThat(paid(run("share: time", all), "A", "B")).containsExactly(10.0, 0.0);
    assertThat(paid(run("share: size", all), "A", "B")).containsExactly(7.5, 2.5);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.003, 0.03})
  void twoOrdersAreBothPaidThoughTheFillsOfBothComeAfterBothTrades(double skew) {
    PastRun run =
        run(
            "share: time",
            bid(0, "B", "1.05", 10),
            bid(50, "B", "0", 0),
            bid(50, "A", "1.05", 10),
            bid(51, "B", "1.05", 10),
            trade(100, 10),
            trade(100.002, 10),
            fill(100 + skew, "A", 10),
            fill(100.002 + skew, "B", 10));

    assertThat(paid(run, "A", "B")).containsExactly(10.0, 10.0);
  }

  @ParameterizedTest
  @CsvSource({"0.001, 0", "0.04, 0", "0.06, 10"})
  void anOrderAtTheTouchIsNotPaidBecauseTheFeedShowsTheSweepBeforeItsTrade(
      double early, double contracts) {
    PastRun run =
        run(
            "share: time",
            bid(0, "A", "1.05", 10),
            quote(101, CALL, "1.05", "1.20"),
            quote(102 - early, CALL, "1.00", "1.20"),
            trade(102, 60),
            fill(102, "A", 10));

    assertThat(paid(run, "A")).containsExactly(contracts);
  }

  @ParameterizedTest
  @CsvSource({"-0.003, 0", "0.000001, 0", "0.003, 0", "0.06, 2"})
  void theTwoSidesOfASelfTradeMayBeStampedApart(double apart, double contracts) {
    PastRun run =
        run(
            "share: time, firms: {F: {makers: [A, B]}}",
            bid(0, "A", "1.05", 50),
            fill(200, "A", 2),
            new Event.Fill(nanos(200 + apart), "B", CALL, Side.ASK, price("1.05"), 2, "other"));

    assertThat(paid(run, "A")).containsExactly(contracts);
  }

  @Test
  void aTradeWithHerOwnFirmIsPaidNothing() {
    Event named = new Event.Fill(nanos(100), "A", CALL, Side.BID, price("1.05"), 3, "named", "B");
    Event otherSide = new Event.Fill(nanos(200), "B", CALL, Side.ASK, price("1.05"), 2, "other");
    PastRun run =
        run(
            "share: time, firms: {F: {makers: [A, B]}}",
            bid(0, "A", "1.05", 50),
            named,
            fill(200, "A", 2),
            otherSide,
            fill(300, "A", 1));
    assertThat(paid(run, "A")).containsExactly(1.0);
    assertThat(run.sum("A", AccrualMeasure.WITHHELD))
        .isCloseTo(5 * moneyPerContract(), within(1e-12));
    assertThat(run.stretches()).extracting(Stretch::withheld).contains(Stretch.Withheld.SELF_TRADE);
  }

  /** The model expects 0.05 × 10 × 600 = 300 contracts. */
  @ParameterizedTest
  @CsvSource({"'', 100, 900", "'', 80, 800", "contracts_multiple: 1.5, 100, 450"})
  void aDaysContractsAreCappedHoweverEarlyTheyCome(String pay, int fills, double contracts) {
    Event[] events =
        Stream.concat(
                Stream.of(bid(0, "A", "1.05", 5_000)),
                IntStream.range(0, fills).mapToObj(count -> fill(1 + count / 2.0, "A", 10)))
            .toArray(Event[]::new);
    PastRun run = run("share: time, pay: {" + pay + "}", events);
    assertThat(run.sum("A", AccrualMeasure.EXPECTED_CONTRACTS)).isEqualTo(300);
    assertThat(paid(run, "A")).containsExactly(contracts);
    assertThat(run.sum("A", AccrualMeasure.WITHHELD))
        .isCloseTo((10 * fills - contracts) * moneyPerContract(), within(1e-9));
  }

  @Test
  void aQuotePlacedOnlyForAFriendEarnsNextToNothing() {
    PastRun run =
        run(
            "share: time",
            bid(100, "A", "1.05", 10),
            fill(100.1, "A", 10),
            bid(100.1, "A", "0", 0));
    assertThat(paid(run, "A")).containsExactly(0.15);
  }

  @Test
  void aBustTakesThePayBackAndACorrectionItsPart() {
    PastRun run =
        run(
            "share: time",
            bid(0, "A", "1.05", 50),
            fill(100, "A", 10),
            fill(200, "A", 10),
            bust(300, "A", 100, 0),
            bust(301, "A", 200, 4));
    assertThat(paid(run, "A")).containsExactly(4.0);
  }

  @Test
  void aMakerWhoseBidAndThenAskAreFilledAtOnePriceHasNotTradedWithHerself() {
    PastRun run =
        run(
            "share: time",
            bid(0, "A", "1.05", 2),
            fill(200, "A", 2),
            LotFixtures.ask(200.01, "A", "1.05", 2),
            new Event.Fill(nanos(200.02), "A", CALL, Side.ASK, price("1.05"), 2, "other"));

    assertThat(paid(run, "A")).containsExactly(4.0);
  }
}
