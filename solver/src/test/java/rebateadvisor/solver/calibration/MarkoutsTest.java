package rebateadvisor.solver.calibration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.market.TradingState;
import rebateadvisor.solver.model.AdverseSelection;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.DayVariation;
import rebateadvisor.solver.model.FillRate;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.ModelSketch;
import rebateadvisor.solver.model.Regime;
import rebateadvisor.solver.model.RiskLimit;
import rebateadvisor.solver.model.Side;
import rebateadvisor.solver.simulation.Backtest;
import rebateadvisor.solver.simulation.MakerPolicy;
import rebateadvisor.solver.simulation.MarketSimulator;
import rebateadvisor.solver.simulation.Payout;

/** The requote rule and mark-outs, on events small enough to work out by hand. */
class MarkoutsTest {
  private static final Cell BID = new Cell(0, Side.BID, 2);
  private final List<Event> events = new ArrayList<>();
  private Book book = book(0.1);

  private static Book book(double requoteSeconds) {
    ModelSketch sketch = new ModelSketch(1);
    sketch.options = List.of(ModelSketch.option("A", "0.5", 1));
    return sketch.book().withRequoteSeconds(requoteSeconds);
  }

  private static long nanos(double number) {
    return Math.round(number * 1e9);
  }

  private void quote(double seconds, double bid, double ask) {
    events.add(new Event.Quote(nanos(seconds), "A", nanos(bid), 2, nanos(ask), 2));
  }

  private void sell(double... seconds) {
    for (double at : seconds) {
      events.add(new Event.Trade(nanos(at), "A", nanos(1), 1, Side.BID));
    }
  }

  private Counts counts() {
    MarketCounter counter = new MarketCounter(book, Duration.ofSeconds(60));
    events.forEach(counter::accept);
    counter.finish();
    return counter.takeCounts();
  }

  @Test
  void tradesUpToAndIncludingTheRequoteTimePassHerBy() {
    quote(0, 1.00, 1.10);
    sell(1.00, 1.05, 1.10, 1.11, 1.11);
    quote(20, 1.00, 1.10);

    assertThat(counts().fills(BID, Regime.IMPROVE)).isEqualTo(2);
    assertThat(counts().fills(BID, Regime.TOUCH)).as("the third sale, behind two").isEqualTo(1);
    assertThat(counts().exposureSeconds(BID, Regime.IMPROVE)).isEqualTo(20);
    book = book(0);
    assertThat(counts().fills(BID, Regime.IMPROVE)).as("once a timestamp").isEqualTo(4);
  }

  @Test
  void aFillIsMarkedFromTheMidBeforeItsTimestampToTheLastUsableOneTenSecondsOn() {
    quote(0, 1.00, 1.10);
    quote(1, 0.95, 1.05);
    sell(1);
    quote(11, 0.85, 0.95);
    quote(11.5, 0.50, 0.60);
    sell(12);
    quote(13, 0.55, 0.65);
    quote(14, 0.70, 0.70);
    quote(30, 2.00, 2.10);

    assertThat(counts().markouts().fills(BID, Regime.IMPROVE)).isEqualTo(2);
    assertThat(counts().markouts().sum(BID, Regime.IMPROVE)).isCloseTo(0.15 - 0.05, within(1e-12));
  }

  @Test
  void theTopLevelsWidthIsItsMeanOverTimeAndSurvivesStorage() throws IOException {
    quote(0, 1.00, 1.10);
    quote(10, 1.00, 1.15);
    quote(40, 1.00, 1.55);
    quote(50, 1.00, 1.10);
    ByteArrayOutputStream stored = new ByteArrayOutputStream();
    counts().write(new DataOutputStream(stored));

    assertThat(HexFormat.of().formatHex(stored.toByteArray()))
        .as("format 2")
        .isEqualTo(
            "02688335ae064202a05f200000004222a05f20000000064202a05f200000004222a05f2000000001"
                + "42274876e80000000000003c4202a05f200000004202a05f200000004222a05f200000004222a05f"
                + "200000000f4202a05f200000004202a05f200000004222a05f200000004222a05f20000000000000"
                + "00000000000000000000000000000000014232a05f200000000000000200000001000000023ff000"
                + "000000000000000002000000013ff0000000000000");
    Counts read =
        Counts.read(new DataInputStream(new ByteArrayInputStream(stored.toByteArray())), book);
    // 30 s at 3 ticks and 10 s at 11.
    assertThat(Estimator.STOPPED_CLOCK.estimate(book, read).model().meanSpreadTicks(0, 3))
        .isEqualTo(5);
    book = book.withRequoteSeconds(null);
    assertThat(Estimator.STOPPED_CLOCK.estimate(book, counts()).model().meanSpreadTicks(0, 3))
        .as("the paper's calibration")
        .isEqualTo(3);
  }

  @Test
  void halfOfASpreadBeyondTheTopLevelComesOffTheLoss() {
    quote(0, 1.00, 1.25);
    sell(1);
    quote(11, 1.00, 1.25);

    assertThat(counts().markouts().sum(new Cell(0, Side.BID, 3), Regime.IMPROVE))
        .isCloseTo(-0.05, within(1e-12));
  }

  @ParameterizedTest
  @ValueSource(strings = {"gap", "halt", "end"})
  void aFillWhoseTenSecondsAreBrokenCountsForTheRateAlone(String cause) {
    quote(0, 1.00, 1.10);
    sell(1);
    quote(5, 0.90, 1.00);
    if (cause.equals("halt")) {
      events.add(new Event.Status(nanos(6), "A", TradingState.HALTED));
      events.add(new Event.Status(nanos(7), "A", TradingState.OPEN));
    }
    quote(cause.equals("gap") ? 70 : cause.equals("end") ? 10.9 : 20, 0.90, 1.00);

    assertThat(counts().fills(BID, Regime.IMPROVE)).isEqualTo(1);
    assertThat(counts().markouts().fills(BID, Regime.IMPROVE)).isZero();
  }

  @Test
  void theMakersOwnMarkoutsServeOnceThereAreEnough() {
    quote(0, 1.00, 1.10);
    events.add(new Event.MakerQuote(0, "M", "A", nanos(1.05), 1, Event.NO_PRICE, 0));
    for (int round = 0; round < 4; round++) {
      // The makers get only the sale that the price falls after.
      sell(40 * round + 1);
      events.add(new Event.Fill(nanos(40 * round + 1), "M", "A", Side.BID, nanos(1.05), 1, null));
      quote(40 * round + 2, 0.90, 1.00);
      quote(40 * round + 15, 1.00, 1.10);
      sell(40 * round + 20);
      quote(40 * round + 35, 1.00, 1.10);
    }

    Model enough = Estimator.STOPPED_CLOCK.estimate(book, counts(), 4).model();
    Model tooFew = Estimator.STOPPED_CLOCK.estimate(book, counts(), 5).model();

    assertThat(enough.lossPerFill(BID, Regime.IMPROVE)).isEqualTo(0.1);
    assertThat(enough.lossPerFill(new Cell(0, Side.ASK, 2), Regime.IMPROVE)).isEqualTo(0.1);
    assertThat(tooFew.lossPerFill(BID, Regime.IMPROVE))
        .isBetween(0.04, 0.06)
        .isEqualTo(enough.adverseSelection().proxyLoss(book.cellIndex(BID), Regime.IMPROVE));
  }

  @Test
  void fillsThatGainLoseNothing() {
    quote(0, 1.00, 1.10);
    sell(1);
    quote(11, 1.50, 1.60);

    assertThat(Estimator.STOPPED_CLOCK.estimate(book, counts()).model().adverseSelection().losses())
        .isEmpty();
  }

  @Test
  void aSimulatedMarketsRatesAndLossesAreRecoveredAndABacktestGetsTheSameFills() {
    Model truth = simulated();

    Model seen = Estimator.STOPPED_CLOCK.estimate(book, counts()).model();
    Backtest backtest =
        new Backtest(
            truth,
            Stream.of(Regime.TOUCH, Regime.IMPROVE)
                .map(regime -> new Backtest.Contender(new Always(regime), Payout.NONE))
                .toList(),
            new Backtest.Terms(Duration.ofSeconds(60), true, 1));
    events.forEach(backtest::accept);

    Counts counts = counts();
    double atTouch = 0;
    double counted = 0;
    for (Cell cell : book.cells()) {
      atTouch += counts.fills(cell, Regime.TOUCH);
      counted += counts.fills(cell, cell.spreadTicks() > 1 ? Regime.IMPROVE : Regime.TOUCH);
      assertThat(seen.fillRate(cell).improvePerSecond()).isCloseTo(0.5, withinPercentage(6));
      assertThat(seen.lossPerFill(cell, Regime.IMPROVE)).isCloseTo(0.04, within(0.012));
      assertThat(seen.lossPerFill(cell, Regime.TOUCH)).isCloseTo(0.06, within(0.012));
    }
    double[] fills =
        backtest.finish().stream()
            .mapToDouble(
                batches -> batches.stream().mapToDouble(batch -> (double) batch.fills()).sum())
            .toArray();
    assertThat(fills[0]).isEqualTo(atTouch);
    // She changes regime at one tick, and a fill in one regime keeps her out of the other too.
    assertThat(fills[1]).isCloseTo(counted, withinPercentage(2));
  }

  @Test
  void aCounterReadBackAtAnyPointGoesOnAsTheOneWritten() throws IOException {
    simulated();
    events.subList(3000, events.size()).clear();
    MarketCounter counter = new MarketCounter(book, Duration.ofSeconds(60));
    for (Event event : events) {
      counter.accept(event);
      ByteArrayOutputStream bytes = new ByteArrayOutputStream();
      counter.write(new DataOutputStream(bytes));
      counter =
          MarketCounter.read(
              new DataInputStream(new ByteArrayInputStream(bytes.toByteArray())),
              book,
              Duration.ofSeconds(60));
    }
    counter.finish();

    assertThat(Estimator.STOPPED_CLOCK.estimate(book, counter.takeCounts()))
        .isEqualTo(Estimator.STOPPED_CLOCK.estimate(book, counts()));
    assertThat(counts().fit(book(0.2))).isFalse();
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.3, 0.6})
  void manyDaysShowHowMuchTheFillRatesVary(double deviation) {
    Model truth = model();
    VariationEstimator variation = new VariationEstimator(book);
    Random random = new Random(3);
    SummaryStatistics factors = new SummaryStatistics();
    for (int day = 0; day < 100; day++) {
      double factor = Math.exp(deviation * random.nextGaussian());
      factors.addValue(factor);
      MarketCounter counter = new MarketCounter(book, Duration.ofSeconds(60));
      new MarketSimulator(
              truth.withFillRates(
                  Collections.nCopies(book.cellCount(), new FillRate(0.1 * factor, 0.3 * factor)),
                  List.of()),
              day,
              0)
          .runUntil(nanos(1000), counter::accept);
      variation.addBlock(counter.takeCounts(), true);
    }

    double drawn = Math.sqrt(Math.log1p(factors.getVariance() / Math.pow(factors.getMean(), 2)));
    assertThat(variation.estimate().fillRates()).isCloseTo(drawn, within(0.06));
  }

  @Test
  void oneBlockSaysNothingOfOtherDays() {
    simulated();
    VariationEstimator variation = new VariationEstimator(book);
    variation.addBlock(counts(), true);

    assertThat(variation.estimate()).isEqualTo(DayVariation.USUAL);
  }

  private Model model() {
    ModelSketch sketch = new ModelSketch(1);
    sketch.options = book.options();
    sketch.fills = new FillRate(0.2, 0.5);
    sketch.delta = new RiskLimit(new BigDecimal("5000"), 0, 0);
    book = sketch.book().withRequoteSeconds(0.3);
    return sketch
        .build()
        .withBook(book)
        .withAdverseSelection(
            AdverseSelection.of(
                IntStream.range(0, 2 * book.cellCount())
                    .mapToObj(slot -> slot % 2 == 0 ? 0.06 : 0.04)
                    .toList()));
  }

  private Model simulated() {
    Model truth = model();
    new MarketSimulator(truth, 5, 0).runUntil(nanos(100_000), events::add);
    return truth;
  }

  private record Always(Regime wanted) implements MakerPolicy {
    @Override
    public int periods() {
      return 2;
    }

    @Override
    public double endSeconds(int period) {
      return 1;
    }

    @Override
    public Regime regime(int period, int state, Cell cell, int node) {
      return wanted;
    }

    @Override
    public int[] hedgeLots(int period, int state, int node) {
      return new int[1];
    }
  }
}
