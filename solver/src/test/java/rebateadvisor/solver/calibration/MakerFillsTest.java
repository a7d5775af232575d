package rebateadvisor.solver.calibration;

import static org.assertj.core.api.Assertions.assertThat;
import static rebateadvisor.solver.calibration.MadeUpMarket.SECOND;
import static rebateadvisor.solver.calibration.MadeUpMarket.count;
import static rebateadvisor.solver.calibration.MadeUpMarket.joint;
import static rebateadvisor.solver.calibration.MadeUpMarket.nanos;
import static rebateadvisor.solver.calibration.MadeUpMarket.quote;
import static rebateadvisor.solver.calibration.MadeUpMarket.status;
import static rebateadvisor.solver.calibration.MadeUpMarket.trade;

import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.market.TradingState;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.FillRate;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.RateBasis;
import rebateadvisor.solver.model.Regime;
import rebateadvisor.solver.model.Side;

class MakerFillsTest {
  private static final Book BOOK = joint("A");
  private static final Cell BID_AT_TWO = new Cell(0, Side.BID, 2);
  private static final Cell BID_AT_THREE = new Cell(0, Side.BID, 3);

  @Test
  void aFillBelongsToTheStateBeforeItsTimestamp() {
    Counts counts =
        count(
            BOOK,
            quote(0, "A", "1.00", "1.10"),
            bid(1, "M", "1.05", 1),
            quote(4, "A", "1.00", "1.15"),
            bid(4, "M", "1.00", 1),
            fill(4, "M", 1),
            fill(6, "M", 1),
            bid(9, "M", "0.95", 1),
            fill(10, "M", 1),
            quote(12, "A", "1.00", "1.15"));

    assertThat(terms(counts, BID_AT_TWO, Regime.IMPROVE)).containsExactly(1, 3);
    assertThat(terms(counts, BID_AT_THREE, Regime.TOUCH)).containsExactly(1, 5);
    assertThat(terms(counts, BID_AT_THREE, Regime.IMPROVE)).containsExactly(0, 0);
    assertThat(counts.makers().fills(FillUse.ABSENT)).isEqualTo(1);
  }

  @Test
  void aLargeFillCountsOnceAndAMakerWithNoFillsNotAtAll() {
    Counts counts =
        count(
            BOOK,
            quote(0, "A", "1.00", "1.10"),
            bid(0, "M", "1.05", 10),
            bid(0, "N", "1.05", 10),
            bid(0, "SILENT", "1.05", 10),
            fill(2, "M", 7),
            fill(2, "M", 2),
            fill(2, "N", 1),
            fill(3, "M", 0.5),
            quote(10, "A", "1.00", "1.10"));

    assertThat(terms(counts, BID_AT_TWO, Regime.IMPROVE)).containsExactly(2.5, 20);
    assertThat(counts.makers().dispersion()).isEqualTo((2 * 2 + 0.5 * 0.5) / 2.5);
  }

  @Test
  void haltsAndGapsCountForNothingThoughTheMakerQuotesThroughThem() {
    Counts counts =
        count(
            BOOK,
            quote(0, "A", "1.00", "1.10"),
            bid(0, "M", "1.00", 1),
            status(5, "A", TradingState.HALTED),
            fill(6, "M", 1),
            status(10, "A", TradingState.OPEN),
            fill(200, "M", 1),
            bid(250, "M", "1.00", 2),
            quote(400, "A", "1.00", "1.10"),
            quote(402, "A", "1.00", "1.10"),
            fill(402, "M", 1),
            fill(403, "M", 1));

    assertThat(terms(counts, BID_AT_TWO, Regime.TOUCH)).containsExactly(1, 7);
    assertThat(counts.makers().fills(FillUse.NO_MARKET)).isEqualTo(3);
    assertThat(counts.secondsUsed(0)).isEqualTo(7);
  }

  @Test
  void timeInWhichHerFillsWentUnreportedIsLeftOut() {
    List<Event> events = new ArrayList<>();
    for (int round = 0; round < 400; round++) {
      long second = 2L * round;
      events.addAll(List.of(quote(second, "A", "1.00", "1.10"), bid(second, "M", "1.05", 1)));
      events.addAll(
          List.of(trade(second + 1, "A", "1.00", 1), quote(second + 1, "A", "1.00", "1.15")));
      if (round / 100 % 2 == 0) {
        events.add(fill(second + 1, "M", 1));
      }
    }

    Counts counts = count(BOOK, events.toArray(Event[]::new));

    assertThat(terms(counts, BID_AT_TWO, Regime.IMPROVE)).containsExactly(199, 199);
    assertThat(counts.makers().fills(FillUse.AFTER_OUTAGE)).isEqualTo(1);
  }

  @Test
  void enoughFillsGiveADirectRateToWhichAProxyRateYields() {
    Counts counts =
        count(
            BOOK,
            quote(0, "A", "1.00", "1.10"),
            bid(0, "M", "1.00", 1),
            fill(2, "M", 1),
            fill(4, "M", 1),
            trade(8, "A", "1.00", 1),
            quote(10, "A", "1.00", "1.10"));

    Model enough = Estimator.PAPER.estimate(BOOK, counts, 2).model();
    Model tooFew = Estimator.PAPER.estimate(BOOK, counts, 3).model();

    assertThat(tooFew.fillRate(BID_AT_TWO)).isEqualTo(new FillRate(0, 0.1));
    assertThat(enough.fillRate(BID_AT_TWO)).isEqualTo(new FillRate(0.2, 0.2));
    assertThat(enough.basis(BID_AT_TWO, Regime.TOUCH))
        .isEqualTo(new RateBasis(RateBasis.Source.DIRECT, 2, 0));
    assertThat(enough.basis(BID_AT_TWO, Regime.IMPROVE))
        .isEqualTo(new RateBasis(RateBasis.Source.PROXY, 1, 0.1));
  }

  @Test
  void everMoreMakersDoNotGrowTheState() throws IOException {
    MarketCounter counter = new MarketCounter(BOOK, MarketCounter.DEFAULT_MAX_GAP);
    List<Integer> sizes = new ArrayList<>();
    for (int maker = 1000; maker < 3000; maker++) {
      counter.accept(bid(0, "M" + maker, "1.00", 1));
      if (maker % 1000 == 999) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        counter.write(new DataOutputStream(bytes));
        sizes.add(bytes.size());
      }
    }

    assertThat(sizes.get(1)).isEqualTo(sizes.get(0));
  }

  private static double[] terms(Counts counts, Cell cell, Regime regime) {
    return new double[] {
      counts.makers().fills(cell, regime), counts.makers().seconds(cell, regime)
    };
  }

  private static Event bid(long seconds, String maker, String price, double size) {
    return new Event.MakerQuote(
        seconds * SECOND, maker, "A", nanos(price), size, Event.NO_PRICE, 0);
  }

  private static Event fill(long seconds, String maker, double size) {
    return new Event.Fill(seconds * SECOND, maker, "A", Side.BID, nanos("1.00"), size, null);
  }
}
