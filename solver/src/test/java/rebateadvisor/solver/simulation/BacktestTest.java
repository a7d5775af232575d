package rebateadvisor.solver.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.math.BigDecimal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import rebateadvisor.solver.calibration.Counts;
import rebateadvisor.solver.calibration.MarketCounter;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.market.LotShare;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.ExistingSchedule;
import rebateadvisor.solver.model.Maker;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.ModelSketch;
import rebateadvisor.solver.model.Numerics;
import rebateadvisor.solver.model.Prices;
import rebateadvisor.solver.model.Regime;
import rebateadvisor.solver.model.RiskLimit;
import rebateadvisor.solver.model.Side;
import rebateadvisor.solver.scheme.MakerProblem;
import rebateadvisor.solver.scheme.TimeGrid;

class BacktestTest {
  private static final long START_NANOS = 1_700_000_000_000_000_000L;
  private static final Duration MAX_GAP = MarketCounter.DEFAULT_MAX_GAP;

  /** One regime everywhere, and a market order that depends on her node alone. */
  private record Fixed(Regime everywhere, IntFunction<int[]> hedge) implements MakerPolicy {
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
      return everywhere;
    }

    @Override
    public int[] hedgeLots(int period, int state, int node) {
      return hedge.apply(node);
    }
  }

  /** One call of delta 0.5 and a tick of 0.05. She may hold two lots, which are nodes 0 to 4. */
  private static Model oneCall() {
    ModelSketch sketch = new ModelSketch(1);
    sketch.options = List.of(ModelSketch.option("A", "0.5", 0));
    sketch.delta = new RiskLimit(BigDecimal.ONE, 0.05, 0.1);
    sketch.takeRate = Maker.INSTANT;
    return sketch.build();
  }

  private static final List<Event> DAY =
      List.of(
          quote(0, "10.00", 5, "10.15"),
          trade(10, "10.00", 1, Side.BID), // Fills an improving bid at 10.05.
          trade(
              20, "10.00", 5,
              null), // At the bid: fills her again, and a quote at the touch behind 5.
          trade(25, "10.07", 9, null), // Inside the spread with no aggressor: unused.
          quote(30, "10.10", 2, "10.15"),
          trade(
              30, "10.15", 1,
              Side.ASK), // Meets the three ticks that stood before: she sells at 10.10.
          quote(40, "10.20", 2, "10.15"), // Crossed for ten seconds.
          trade(45, "10.20", 50, Side.BID),
          quote(50, "10.20", 2, "10.45"), // Five ticks count as the top level, three.
          quote(60, "10.20", 2, "10.45"),
          trade(1000, "10.20", 50, Side.BID), // Ends a silence.
          quote(1000, "10.30", 2, "10.40"));

  private static final Payout PER_SECOND =
      Payout.of(
          new ExistingSchedule(
              ExistingSchedule.Per.SECOND, List.of(0.001, 0.0, 0.0), List.of(0.001, 0.002, 0.003)));

  @Test
  void aWorkedDayOfImproving() {
    Outcome day =
        total(oneCall(), new Fixed(Regime.IMPROVE, node -> new int[1]), PER_SECOND, true, DAY);

    assertThat(day.seconds()).isEqualTo(50);
    assertThat(day.spreadTickSeconds()).isEqualTo(30 * 3 + 10 * 1 + 10 * 5);
    // At her limit from 20 s to 30 s she shows no bid, and at one tick she cannot improve.
    assertThat(day.absentSeconds()).isEqualTo(10);
    assertThat(day.improvingSeconds()).isEqualTo(2 * 20 + 10 + 2 * 10);
    assertThat(day.fills()).isEqualTo(3);
    assertThat(day.rebates()).isCloseTo(70 * 0.003 + 20 * 0.001, within(1e-12));
    assertThat(day.pnl()).isCloseTo(-2 * 10.05 + 10.10 + 10.35 + 0.23, within(1e-12));
    assertThat(day.priceMoves()).isCloseTo(10.35 - 10.075, within(1e-12));
    assertThat(day.squaredDeltaSeconds()).isEqualTo(30 * 0.25 + 10 * 1);
  }

  @Test
  void aQuoteAtTheTouchWaitsForTheSizeAheadAndMayBePaidPerContract() {
    Payout perContract =
        Payout.of(
            new ExistingSchedule(
                ExistingSchedule.Per.CONTRACT, List.of(0.0, 0.0, 0.02), List.of(0.0, 0.0, 0.04)));

    Outcome day =
        total(oneCall(), new Fixed(Regime.TOUCH, node -> new int[1]), perContract, true, DAY);

    assertThat(day.fills()).isEqualTo(1);
    assertThat(day.pnl()).isCloseTo(-10.00 + 10.35 + 0.02, within(1e-12));
  }

  @Test
  void aMarketOrderPaysTheRecordedSpreadAndTheFees() {
    Outcome day =
        total(
            oneCall(),
            new Fixed(Regime.IMPROVE, node -> new int[] {node == 4 ? -2 : 0}),
            Payout.NONE,
            true,
            DAY);

    assertThat(day.marketOrders()).isEqualTo(1);
    assertThat(day.takeFees()).isCloseTo(2 * 0.004 + 0.0005, within(1e-12));
    assertThat(day.pnl()).isCloseTo(-2 * 10.05 + 2 * 10.00 - 0.0085 + 10.10 - 10.35, within(1e-12));
  }

  /** Five ticks wide for 100 s, with three single lots sold at the bid. */
  private static final List<Event> THREE_SALES =
      List.of(
          quote(0, "10.00", 5, "10.25"),
          trade(10, "10.00", 1, Side.BID),
          trade(20, "10.00", 1, Side.BID),
          trade(30, "10.00", 1, Side.BID),
          quote(100, "10.00", 5, "10.25"));

  @ParameterizedTest
  @CsvSource({"TIME, 1", "SIZE, 1", "EACH, 5"})
  void fiveMakersTightenTheMarketOnceAndArePaidByTheShare(LotShare share, int lotsPaid) {
    Payout generous = Payout.of((cell, node, regime) -> regime == Regime.IMPROVE ? 100 : 0);

    Outcome five =
        together(oneCall(), 5, share, generous, List.of(THREE_SALES.get(0), THREE_SALES.get(4)));

    assertThat(five.seconds()).isEqualTo(100);
    assertThat(five.improvingSeconds()).isEqualTo(2 * 100);
    assertThat(five.rebates()).isCloseTo(lotsPaid * 2 * 100 * 100, within(1e-6));
  }

  @ParameterizedTest
  @EnumSource(names = {"TIME", "SIZE"})
  void aTradeFillsOneLotOnceHoweverManyQuoteAndItIsPaidOnce(LotShare share) {
    Payout perContract =
        Payout.of(
            new ExistingSchedule(
                ExistingSchedule.Per.CONTRACT, List.of(0.0, 0.0, 0.0), List.of(0.0, 0.0, 100.0)));

    Outcome five = together(oneCall(), 5, share, perContract, THREE_SALES);

    assertThat(five.fills()).isEqualTo(3);
    assertThat(five.rebates()).isCloseTo(300, within(1e-9));
    // One maker alone is at her limit after two, and leaves the bid.
    assertThat(together(oneCall(), 1, share, perContract, THREE_SALES).fills()).isEqualTo(2);
  }

  @Test
  void aSweepFillsEveryQuoteButOnlyTheLotIsPaid() {
    Payout perContract =
        Payout.of(
            new ExistingSchedule(
                ExistingSchedule.Per.CONTRACT, List.of(0.0, 0.0, 100.0), List.of(0.0, 0.0, 100.0)));

    Outcome five =
        together(
            oneCall(),
            5,
            LotShare.TIME,
            perContract,
            List.of(THREE_SALES.get(0), trade(10, "10.00", 50, Side.BID), THREE_SALES.get(4)));

    assertThat(five.fills()).isEqualTo(5);
    assertThat(five.rebates()).isCloseTo(100, within(1e-9));
  }

  @Test
  void aRivalIsNoQuickerToTakeTheLotThanItsHolderIsToComeBack() {
    Model model = oneCall();
    Model slow = model.withBook(model.book().withRequoteSeconds(15.0));

    assertThat(together(slow, 5, LotShare.TIME, PER_SECOND, THREE_SALES).fills()).isEqualTo(2);
  }

  @ParameterizedTest
  @EnumSource(names = {"TIME", "SIZE"})
  void inASimulatedMarketNoMoreThanOneLotASideIsEverPaid(LotShare share) {
    Model model = oneCall();
    List<Event> events = simulated(model, 2000);
    for (int makers : List.of(2, 7)) {
      Outcome all = together(model, makers, share, Payout.of((cell, node, regime) -> 1000), events);

      assertThat(all.rebates() / 1000).isBetween(all.seconds(), 2 * all.seconds() + 1e-6);
    }
  }

  /** Makers who are asked to improve, and who stay at the touch if their part is too small. */
  private static Outcome together(
      Model model, int makers, LotShare share, Payout payout, List<Event> events) {
    MakerPolicy advice = new Fixed(Regime.IMPROVE, node -> new int[1]);
    Backtest backtest =
        new Backtest(
            model,
            List.of(new Backtest.Contender(advice, payout)),
            new Backtest.Terms(MAX_GAP, true, 1),
            new Backtest.Rivals(
                advice, new Fixed(Regime.TOUCH, node -> new int[1]), makers - 1, share));
    events.forEach(backtest::accept);
    return backtest.finish().get(0).stream().reduce(Outcome::plus).orElseThrow();
  }

  @Test
  void dataWithNoUsableTimeIsRefused() {
    assertThatThrownBy(
            () ->
                total(
                    oneCall(),
                    new Fixed(Regime.TOUCH, node -> new int[1]),
                    Payout.NONE,
                    true,
                    List.of(quote(0, "10.20", 2, "10.15"), quote(9, "10.00", 2, "10.15"))))
        .hasMessageContaining("but has none");
  }

  @ParameterizedTest
  @EnumSource(Numerics.Method.class)
  void withoutRequotingHerFillsAreThoseThatCalibrationCounts(Numerics.Method method) {
    ModelSketch sketch = new ModelSketch(4);
    sketch.delta = new RiskLimit(new BigDecimal("1000"), 0, 0);
    sketch.numerics = new Numerics(100, new BigDecimal("0.01"), null, method);
    Model model = sketch.build();
    List<Event> events = simulated(model, 1000);
    MarketCounter counter = new MarketCounter(model.book(), MAX_GAP);
    events.forEach(counter::accept);
    counter.finish();
    Counts counts = counter.takeCounts();

    for (Regime regime : List.of(Regime.TOUCH, Regime.IMPROVE)) {
      double counted =
          model.book().cells().stream()
              .mapToDouble(
                  cell -> counts.fills(cell, cell.spreadTicks() == 1 ? Regime.TOUCH : regime))
              .sum();

      assertThat(
              (double)
                  total(model, new Fixed(regime, node -> new int[2]), Payout.NONE, false, events)
                      .fills())
          .isEqualTo(counted)
          .isGreaterThan(100);
    }
  }

  @Test
  void onDataSimulatedFromTheModelItAgreesWithMonteCarloInBoundedBatches() {
    ModelSketch sketch = new ModelSketch(7);
    sketch.horizonSeconds = 400;
    Model model = sketch.build();
    OptimalPolicy policy =
        OptimalPolicy.rolling(
            MakerProblem.of(model),
            PER_SECOND.resting(),
            new TimeGrid(TimeGrid.Scheme.IMEX, 4000),
            1);
    Backtest backtest =
        new Backtest(
            model,
            List.of(new Backtest.Contender(policy, PER_SECOND)),
            new Backtest.Terms(MAX_GAP, true, 1));
    new MarketSimulator(model, 3, START_NANOS).runUntil(nanos(30_000), backtest::accept);

    List<Outcome> recorded = backtest.finish().get(0);

    assertThat(recorded).hasSizeBetween(32, 64);
    assertThat(recorded.stream().mapToDouble(Outcome::seconds).sum())
        .isCloseTo(30_000, within(5.0));
    List<Outcome> paths =
        new MonteCarlo(model, PriceMotion.STILL, 1).batches(policy, PER_SECOND, 200, 1);
    for (Measure measure :
        List.of(
            Measure.QUOTED_SPREAD_TICKS,
            Measure.IMPROVING_SHARE,
            Measure.FILLS_PER_HOUR,
            Measure.MARKET_ORDERS_PER_HOUR,
            Measure.RMS_DELTA,
            Measure.REBATES_PER_HOUR)) {
      Figure seen = measure.of(recorded, model.book());
      Figure expected = measure.of(paths, model.book());
      double error = Math.hypot(seen.standardError(), expected.standardError());
      assertThat(seen.value()).as(measure.label()).isCloseTo(expected.value(), within(3.5 * error));
      assertThat(error).as(measure.label()).isLessThan(0.03 * expected.value());
    }
  }

  private static List<Event> simulated(Model model, int seconds) {
    List<Event> events = new ArrayList<>();
    new MarketSimulator(model, 9, START_NANOS).runUntil(nanos(seconds), events::add);
    return events;
  }

  private static Outcome total(
      Model model, MakerPolicy policy, Payout payout, boolean requotes, List<Event> events) {
    Backtest backtest =
        new Backtest(
            model,
            List.of(new Backtest.Contender(policy, payout)),
            new Backtest.Terms(MAX_GAP, requotes, 1));
    events.forEach(backtest::accept);
    return backtest.finish().get(0).stream().reduce(Outcome::plus).orElseThrow();
  }

  private static Event quote(int seconds, String bid, double size, String ask) {
    return new Event.Quote(nanos(seconds), "A", price(bid), size, price(ask), size);
  }

  private static Event trade(int seconds, String price, double size, @Nullable Side hit) {
    return new Event.Trade(nanos(seconds), "A", price(price), size, hit);
  }

  private static long price(String text) {
    return Prices.toNanos(new BigDecimal(text));
  }

  private static long nanos(int seconds) {
    return START_NANOS + seconds * 1_000_000_000L;
  }
}
