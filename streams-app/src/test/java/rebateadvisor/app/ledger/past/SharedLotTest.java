package rebateadvisor.app.ledger.past;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static rebateadvisor.app.Fixtures.CALL;
import static rebateadvisor.app.Fixtures.nanos;
import static rebateadvisor.app.Fixtures.position;
import static rebateadvisor.app.Fixtures.quote;
import static rebateadvisor.app.LotFixtures.ask;
import static rebateadvisor.app.LotFixtures.bid;
import static rebateadvisor.app.LotFixtures.fill;
import static rebateadvisor.app.LotFixtures.inOrder;
import static rebateadvisor.app.LotFixtures.market;

import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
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

class SharedLotTest {
  @TempDir static Path directory;
  private static ServedBook served;

  @BeforeAll
  static void solve() {
    served = Fixtures.served(LotFixtures.PER_SECOND, directory);
  }

  @AfterAll
  static void close() {
    served.tables().close();
  }

  private static PastRun run(String ledger, Event... makers) {
    return run(ledger, market(0, 600), makers);
  }

  private static PastRun run(String ledger, List<Event> market, Event... makers) {
    return PastRun.of(served, "ledger: {" + ledger + "}", "A", inOrder(market, makers)::forEach);
  }

  private static List<Double> rebates(PastRun run, String... makers) {
    return Stream.of(makers).map(run::rebate).toList();
  }

  @ParameterizedTest
  @CsvSource({"time, 300, 300", "size, 200, 400", "each, 300, 500"})
  void twoMakersAtOnePriceShareTheLotAndOneBehindEarnsNothing(
      String share, double first, double second) {
    PastRun run =
        run(
            "share: " + share,
            bid(0, "A", "1.05", 10),
            bid(300, "A", "0", 0),
            bid(100, "B", "1.05", 10),
            bid(0, "C", "1.00", 10));
    assertThat(rebates(run, "A", "B")).containsExactly(first, second);
    if (!share.equals("each")) {
      assertThat(run.rebate("C")).isZero();
      assertThat(run.sum("B", AccrualMeasure.LOT_SECONDS)).isEqualTo(second);
    }
    assertThat(
            run.stretches().stream()
                .map(Stretch::rebate)
                .reduce(BigDecimal.ZERO, BigDecimal::add)
                .doubleValue())
        .isEqualTo(first);
  }

  @ParameterizedTest
  @ValueSource(strings = {"time", "size"})
  void tenIdsArePaidOnceAndASmallOrderItsPart(String share) {
    PastRun ten =
        run(
            "share: " + share,
            IntStream.range(0, 10)
                .mapToObj(id -> bid(0, "M" + id, "1.05", 10))
                .toArray(Event[]::new));
    assertThat(IntStream.range(0, 10).mapToObj(id -> ten.rebate("M" + id))).containsOnly(60.0);
    assertThat(run("share: " + share, bid(0, "A", "1.05", 4)).rebate("A")).isEqualTo(240);
    assertThat(run("min_size: 5, share: " + share, bid(0, "A", "1.05", 4)).rebate("A")).isZero();
  }

  @Test
  void aLargerSizeLosesItsPlaceAndASmallerOneKeepsIt() {
    Event[] both = {bid(0, "A", "1.05", 10), bid(10, "B", "1.05", 10)};
    assertThat(rebates(run("share: time", both[0], both[1], bid(100, "A", "1.05", 11)), "A", "B"))
        .containsExactly(100.0, 500.0);
    assertThat(rebates(run("share: time", both[0], both[1], bid(100, "A", "1.05", 6)), "A", "B"))
        .containsExactly(400.0, 200.0);
  }

  @ParameterizedTest
  @ValueSource(doubles = {99.998, 100, 100.002})
  void anOrderToppedUpAfterAFillGoesToTheBackWhicheverIsStampedFirst(double toppedUp) {
    PastRun run =
        run(
            "share: time",
            bid(0, "A", "1.05", 10),
            bid(10, "B", "1.05", 10),
            bid(toppedUp, "A", "1.05", 10),
            fill(100, "A", 6));
    assertThat(run.rebate("B")).isCloseTo(500, within(0.001));
  }

  @Test
  void aBetterPriceTakesTheWholeLot() {
    assertThat(
            rebates(
                run("share: size", bid(0, "A", "1.05", 50), bid(200, "B", "1.10", 1)), "A", "B"))
        .containsExactly(200.0, 40.0);
  }

  @Test
  void ofTwoOrdersThatWouldTradeWithEachOtherOnlyTheFirstIsPaid() {
    PastRun run =
        run(
            "share: time",
            bid(0, "A", "1.05", 10),
            ask(100, "B", "1.05", 10),
            bid(400, "A", "0", 0));
    assertThat(rebates(run, "A", "B")).containsExactly(400.0, 200.0);
  }

  @Test
  void aMakerWhoCannotGetTheLotIsAskedNothing() {
    PastRun run = run("share: time", bid(0, "A", "1.05", 10), bid(0, "B", "1.00", 10));
    assertThat(run.sum("B", AccrualMeasure.ON_TARGET_SECONDS)).isEqualTo(600);
    assertThat(
            run("share: each", bid(0, "A", "1.05", 10), bid(0, "B", "1.00", 10))
                .sum("B", AccrualMeasure.ON_TARGET_SECONDS))
        .isZero();
  }

  @ParameterizedTest
  @ValueSource(strings = {"time", "each"})
  void nothingIsPaidWhileTheMarketIsTooWideWithEveryMakerInIt(String share) {
    List<Event> wide =
        IntStream.rangeClosed(0, 60)
            .<Event>mapToObj(step -> quote(10 * step, CALL, "1.00", "6.00"))
            .toList();
    PastRun run =
        run(
            "pay: {max_width: 0.5}, share: " + share,
            wide,
            bid(0, "A", "1.05", 10),
            ask(400, "B", "1.55", 10));
    assertThat(rebates(run, "A", "B")).containsExactly(200.0, 200.0);
    assertThat(run.sum("A", AccrualMeasure.WITHHELD)).isEqualTo(400);
    assertThat(run.stretches()).extracting(Stretch::withheld).contains(Stretch.Withheld.TOO_WIDE);
  }

  @ParameterizedTest
  @CsvSource({"fills, -2", "cleared, 0"})
  void clearedPositionsAreTheFirmsAndAHedgeCountsOnlyFromClearing(
      String positions, BigDecimal delta, @TempDir Path own) {
    ServedBook hedged =
        Fixtures.served(LotFixtures.PER_SECOND + "hedges: [{symbol: SPY, delta: 0.01}]\n", own);
    List<Event> events =
        inOrder(
            market(0, 60),
            bid(0, "A", "1.05", 10),
            new Event.Position(nanos(1), "A", CALL, 20, true),
            new Event.Position(nanos(2), "B", CALL, -40, true),
            new Event.Position(nanos(3), "B", "SPY", 1_000, true),
            position(4, "A", "SPY", -3_000));
    PastRun run =
        PastRun.of(
            hedged,
            "ledger: {firms: {F: {makers: [A, B]}}, positions: " + positions + "}",
            "A",
            events::forEach);
    hedged.tables().close();
    assertThat(run.stretches().get(run.stretches().size() - 1).scene().delta())
        .isEqualByComparingTo(delta);
  }

  /** Against a sum second by second, that keeps its own queue. */
  @ParameterizedTest
  @ValueSource(strings = {"time", "size"})
  void randomQuotesArePaidAsAnIncomingLotWouldFillThem(String share) {
    record Order(String maker, int ticksInside, int size) {}
    for (int seed = 0; seed < 30; seed++) {
      SplittableRandom random = new SplittableRandom(seed);
      List<Order> queue = new ArrayList<>();
      List<Event> quotes = new ArrayList<>();
      Map<String, Double> owed = new TreeMap<>();
      for (int second = 0; second < 120; second++) {
        Order next =
            new Order("M" + random.nextInt(4), 1 + random.nextInt(5) / 4, random.nextInt(13));
        quotes.add(bid(second, next.maker, next.ticksInside == 1 ? "1.05" : "1.10", next.size));
        int place = queue.stream().map(Order::maker).toList().indexOf(next.maker);
        Order old = place < 0 ? null : queue.remove(place);
        if (next.size > 0) {
          queue.add(
              old != null && old.ticksInside == next.ticksInside && old.size >= next.size
                  ? place
                  : queue.size(),
              next);
        }
        int best = queue.stream().mapToInt(Order::ticksInside).max().orElse(0);
        List<Order> atBest = queue.stream().filter(order -> order.ticksInside == best).toList();
        double shown = atBest.stream().mapToInt(Order::size).sum();
        double left = 10;
        for (Order order : atBest) {
          double taken =
              share.equals("time")
                  ? Math.min(left, order.size)
                  : order.size * Math.min(1, 10 / shown);
          left -= taken;
          owed.merge(order.maker, taken / 10, Double::sum);
        }
      }
      PastRun run = run("share: " + share, market(0, 120), quotes.toArray(Event[]::new));
      owed.forEach((maker, money) -> assertThat(run.rebate(maker)).isCloseTo(money, within(1e-9)));
    }
  }
}
