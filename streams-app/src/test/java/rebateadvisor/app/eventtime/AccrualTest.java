package rebateadvisor.app.eventtime;

import static org.assertj.core.api.Assertions.assertThat;
import static rebateadvisor.app.Fixtures.CALL;
import static rebateadvisor.app.Fixtures.makerQuote;
import static rebateadvisor.app.Fixtures.nanos;
import static rebateadvisor.app.Fixtures.position;
import static rebateadvisor.app.Fixtures.price;
import static rebateadvisor.app.Fixtures.quote;

import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.SplittableRandom;
import java.util.TreeMap;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import rebateadvisor.app.BruteForceLedger;
import rebateadvisor.app.Fixtures;
import rebateadvisor.app.ledger.accrual.AccrualMeasure;
import rebateadvisor.app.ledger.accrual.Tally;
import rebateadvisor.app.models.ModelCommand;
import rebateadvisor.precompute.modelfile.ModelFile;
import rebateadvisor.precompute.text.Decimals;
import rebateadvisor.solver.design.Design;
import rebateadvisor.solver.design.RebateDesigner;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.market.TradingState;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.Side;

class AccrualTest {
  private static final Model MODEL = ModelFile.parse(Fixtures.MODEL, "test");
  private static final Model DEARER =
      ModelFile.parse(Fixtures.MODEL.replace("[0, 0.01, 0.02]", "[0, 0.03, 0.05]"), "test");
  private static final Design DESIGN = RebateDesigner.design(MODEL, 1);
  private static final Design DEARER_DESIGN = RebateDesigner.design(DEARER, 1);

  @TempDir static Path directory;
  private BookHarness book;

  @AfterEach
  void close() throws InterruptedException {
    book.close();
  }

  private Tally accrue(String config, Event... events) {
    book = new BookHarness(directory, config, MODEL);
    book.send(events);
    book.fallSilent(10);
    return callBid();
  }

  private Tally callBid() {
    return book.sum(accrual -> accrual.symbol().equals(CALL) && accrual.side() == Side.BID);
  }

  private static void assertHas(Tally tally, Object... measuresAndAmounts) {
    for (int i = 0; i < measuresAndAmounts.length; i += 2) {
      assertThat(tally.get((AccrualMeasure) measuresAndAmounts[i]))
          .as("%s", measuresAndAmounts[i])
          .isEqualByComparingTo(measuresAndAmounts[i + 1].toString());
    }
  }

  @Test
  void aWorkedMinute() {
    Event fill = new Event.Fill(nanos(5), "MM1", CALL, Side.BID, price("1.05"), 1, "F17");
    // Short enough that the bid's LUB is above the target rate, so both regimes pay 0.02.
    Tally bid =
        accrue(
            "ledger: {max_width: 0.10}",
            quote(0, CALL, "1.00", "1.15"),
            position(0, "MM1", CALL, -5),
            makerQuote(0, "MM1", CALL, "1.05", "1.15"),
            fill,
            fill,
            makerQuote(20, "MM1", CALL, "1.00", "1.15"),
            makerQuote(30, "MM1", CALL, "0.95", "1.15"),
            quote(60, CALL, "1.00", "1.15"),
            makerQuote(90, "MM1", CALL, "1.05", "1.15"));
    assertHas(
        bid,
        AccrualMeasure.IMPROVE_SECONDS,
        20,
        AccrualMeasure.TOUCH_SECONDS,
        10,
        AccrualMeasure.ABSENT_SECONDS,
        30,
        AccrualMeasure.EXCLUDED_SECONDS,
        0,
        AccrualMeasure.REBATE,
        60,
        AccrualMeasure.ON_TARGET_SECONDS,
        20,
        AccrualMeasure.FILLS,
        1,
        AccrualMeasure.TWO_SIDED_SECONDS,
        20,
        AccrualMeasure.TWO_SIDED_DUE_SECONDS,
        60,
        AccrualMeasure.WIDTH_SECONDS,
        "9.5",
        AccrualMeasure.SIZE_SECONDS,
        60);
    Tally ask = book.sum(accrual -> accrual.symbol().equals(CALL) && accrual.side() == Side.ASK);
    BigDecimal atTheTouch =
        Decimals.shortest(DESIGN.row(new Cell(0, Side.ASK, 3), 2).touchRebate())
            .multiply(BigDecimal.valueOf(60 * 100));
    assertThat(atTheTouch)
        .as("less than the 120 that improving pays")
        .isLessThan(BigDecimal.valueOf(120));
    assertHas(ask, AccrualMeasure.TOUCH_SECONDS, 60, AccrualMeasure.REBATE, atTheTouch);
    assertHas(
        book.sum(accrual -> accrual.symbol().equals(Fixtures.PUT)),
        AccrualMeasure.NO_MARKET_SECONDS,
        120);
    assertThat(book.status.makers().get("MM1").fields())
        .isEqualTo(book.sum(accrual -> true).fields());
    book.accruals.forEach(
        accrual ->
            assertThat(Fixtures.violations("accruals", Fixtures.json(accrual.write()))).isEmpty());
  }

  @Test
  void aMakerIsPaidByHerProfilesTablesAndLimit() {
    book =
        new BookHarness(directory, "", ModelFile.parse(Fixtures.MODEL + Fixtures.ROSTER, "test"));
    book.send(
        quote(0, CALL, "1.00", "1.15"),
        position(0, "SHY", CALL, 3),
        makerQuote(0, "SHY", CALL, "1.00", "1.15"),
        position(10, "SHY", "SPY", 50),
        quote(30, CALL, "1.00", "1.15"));
    book.fallSilent(10);
    double rate =
        Fixtures.design(Fixtures.CAUTIOUS_MODEL).row(new Cell(0, Side.BID, 3), 14).touchRebate();
    assertHas(
        callBid(),
        AccrualMeasure.REBATE,
        Decimals.shortest(rate).movePointRight(3),
        AccrualMeasure.AT_LIMIT_SECONDS,
        20);
  }

  @Test
  void haltsGapsLimitsAndWeekendsPayNothing() {
    Tally bid =
        accrue(
            "",
            quote(0, CALL, "1.00", "1.15"),
            makerQuote(0, "MM1", CALL, "1.05", "1.10"),
            new Event.Status(nanos(10), CALL, TradingState.HALTED),
            new Event.Status(nanos(310), CALL, TradingState.OPEN),
            position(320, "MM1", CALL, 6),
            position(327, "MM1", CALL, 0),
            quote(330, CALL, "1.00", "1.15"),
            makerQuote(400, "MM1", CALL, "1.05", "1.15"),
            quote(631, CALL, "1.00", "1.15"),
            quote(631 + 3 * 86_400, CALL, "1.00", "1.15"));
    assertHas(
        bid,
        AccrualMeasure.IMPROVE_SECONDS,
        23,
        AccrualMeasure.REBATE,
        46,
        AccrualMeasure.HALTED_SECONDS,
        300,
        AccrualMeasure.AT_LIMIT_SECONDS,
        7,
        AccrualMeasure.GAP_SECONDS,
        301,
        AccrualMeasure.EXCLUDED_SECONDS,
        608);
  }

  @ParameterizedTest
  @CsvSource({"true, 60, 0", "false, 10, 50"})
  void aMakerAloneAtTheBestImprovesIfTheFeedIncludesHer(
      boolean included, int improving, int touching) {
    Tally bid =
        accrue(
            "feed_includes_makers: " + included,
            quote(0, CALL, "1.00", "1.15"),
            makerQuote(0, "MM1", CALL, "1.05", "1.15"),
            new Event.Quote(nanos(10), CALL, price("1.05"), 1, price("1.15"), 6),
            new Event.Trade(nanos(60), CALL, price("1.15"), 1, null));
    assertHas(
        bid, AccrualMeasure.IMPROVE_SECONDS, improving, AccrualMeasure.TOUCH_SECONDS, touching);
  }

  @Test
  void aLateEventHoldsFromTheFrontierAndARepeatPaysNothing() {
    Event[] first = {
      quote(0, CALL, "1.00", "1.15"),
      makerQuote(0, "MM1", CALL, "1.05", "1.10"),
      quote(35, CALL, "1.00", "1.15")
    };
    accrue("", first);
    book.send(makerQuote(10, "MM1", CALL, "0.50", "1.10"), quote(60, CALL, "1.00", "1.15"));
    book.send(first);
    book.fallSilent(10);
    assertHas(
        callBid(),
        AccrualMeasure.IMPROVE_SECONDS,
        30,
        AccrualMeasure.ABSENT_SECONDS,
        30,
        AccrualMeasure.REBATE,
        60);
    assertThat(book.registry.counter("rebate.events.late").count()).isEqualTo(3);
  }

  @Test
  void aRetiredBookIsPaidToItsLastEventAndLeavesAlmostNothing() {
    book = new BookHarness(directory, "", MODEL);
    book.send(
        quote(0, CALL, "1.00", "1.15"),
        makerQuote(0, "MM1", CALL, "1.05", "1.10"),
        quote(45, CALL, "1.00", "1.15"));
    book.handleCommand(ModelCommand.retire("SPY-270115", "expired"));
    book.fallSilent(10);
    assertHas(callBid(), AccrualMeasure.REBATE, 90);
    assertThat(book.store.entries).containsOnlyKeys("clock", "governor");
    assertThat(book.waiting).isEmpty();
    assertThat(book.status).isNull();
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3, 4, 5, 6, 7, 8})
  void matchesBruteForceWhateverTheOrderThePausesAndTheRestarts(long seed) {
    List<Event> events = BruteForceLedger.randomEvents(seed, 900);
    List<Event> arriving = BruteForceLedger.shuffled(events, seed);
    book = new BookHarness(directory, BruteForceLedger.CONFIG, MODEL);
    NavigableMap<Long, Design> designs = new TreeMap<>(Map.of(0L, DESIGN));
    SplittableRandom random = new SplittableRandom(seed);
    for (int i = 0; i < arriving.size(); i++) {
      book.send(arriving.get(i));
      if (i == arriving.size() / 2) {
        designs.put(book.serve(DEARER), DEARER_DESIGN);
      }
      switch (random.nextInt(100)) {
        case 0 -> book.restart();
        case 1, 2 -> book.fallSilent(6);
        case 3, 4, 5, 6, 7, 8 -> book.work(random.nextInt(40));
        default -> {}
      }
    }
    book.fallSilent(10);
    Map<String, BigDecimal> expected = BruteForceLedger.expected(events, designs);
    assertThat(expected.keySet())
        .map(key -> AccrualMeasure.valueOf(key.substring(key.lastIndexOf(' ') + 1)))
        .containsAll(BruteForceLedger.MEASURES);
    assertThat(BruteForceLedger.sums(book.accruals)).containsExactlyEntriesOf(expected);
    assertThat(book.accruals).anyMatch(accrual -> accrual.models().size() == 2);
  }
}
