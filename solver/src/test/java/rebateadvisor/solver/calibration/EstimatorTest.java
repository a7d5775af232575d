package rebateadvisor.solver.calibration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static rebateadvisor.solver.calibration.MadeUpMarket.SECOND;
import static rebateadvisor.solver.calibration.MadeUpMarket.book;
import static rebateadvisor.solver.calibration.MadeUpMarket.count;
import static rebateadvisor.solver.calibration.MadeUpMarket.joint;
import static rebateadvisor.solver.calibration.MadeUpMarket.model;
import static rebateadvisor.solver.calibration.MadeUpMarket.nanos;
import static rebateadvisor.solver.calibration.MadeUpMarket.quote;
import static rebateadvisor.solver.calibration.MadeUpMarket.trade;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import rebateadvisor.solver.design.RebateDesigner;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.InvalidInputException;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.Numerics;
import rebateadvisor.solver.model.Regime;
import rebateadvisor.solver.model.SpreadJumps;
import rebateadvisor.solver.model.StationaryShares;
import rebateadvisor.solver.simulation.MarketSimulator;

class EstimatorTest {
  private static final double STANDARD_ERRORS = 4;
  private static final Model TRUTH = model(Numerics.Method.JOINT, 1);
  private static final Counts SIMULATED = simulate(TRUTH, TRUTH);

  @Test
  void recoversJumpAndFillRatesWithinSamplingError() {
    Model estimated = Estimator.STOPPED_CLOCK.estimate(joint("A", "B"), SIMULATED).model();

    assertFillRates(estimated, TRUTH, SIMULATED);
    for (int from = 0; from < 9; from++) {
      double seconds = SIMULATED.secondsInState(from);
      for (int to = 0; to < 9; to++) {
        double rate = jumpRate(TRUTH, from, to);
        // A jump that never happens keeps at most the prior's one.
        double error = rate > 0 ? STANDARD_ERRORS * Math.sqrt(rate / seconds) : 1 / seconds;
        assertThat(jumpRate(estimated, from, to)).isCloseTo(rate, within(error));
      }
    }
    assertThat(List.of(estimated.tick(0), estimated.tick(1))).containsExactly(0.05, 0.1);
  }

  @Test
  void equation54IsTheRawRatioAndIsBiasedLow() {
    Model estimated = Estimator.PAPER.estimate(TRUTH.book(), SIMULATED).model();

    for (Cell cell : TRUTH.book().cells()) {
      double ratio =
          SIMULATED.fills(cell, Regime.IMPROVE)
              / SIMULATED.secondsAtSpread(cell.option(), cell.spreadTicks());
      assertThat(estimated.fillRate(cell).improvePerSecond())
          .isCloseTo(ratio, within(1e-6))
          .isLessThan(0.9 * TRUTH.fillRate(cell).improvePerSecond());
    }
  }

  @Test
  void recoversAnAveragedModelThatTheSimulatorSwitchedTo() {
    Model truth = model(Numerics.Method.AVERAGED, 2);
    Counts counts = simulate(model(Numerics.Method.AVERAGED, 1), truth);
    Model estimated = Estimator.STOPPED_CLOCK.estimate(truth.book(), counts).model();

    assertFillRates(estimated, truth, counts);
    for (Cell cell : truth.book().cells()) {
      assertThat(StationaryShares.of(estimated).share(cell.option(), cell.spreadTicks()))
          .isCloseTo(
              StationaryShares.of(truth).share(cell.option(), cell.spreadTicks()), within(0.007));
    }
  }

  @Test
  void thinDataGivesAnIrreducibleMildChainThatSolves() {
    Book book = joint("A", "B");
    Event.Quote wide = quote(10, "A", "1.00", "1.10");
    Counts counts =
        count(
            book,
            quote(0, "A", "1.00", "1.05"),
            quote(0, "B", "1.00", "1.05"),
            trade(1, "A", "1.05", 9),
            wide,
            new Event.Quote(wide.tsNanos() + 10_000, "A", nanos("1"), 5, nanos("1.05"), 5),
            trade(60, "B", "1.00", 1));

    Estimate estimate = Estimator.STOPPED_CLOCK.estimate(book, counts);

    StationaryShares shares = StationaryShares.of(estimate.model());
    assertThat(IntStream.range(0, 9).mapToDouble(shares::ofState)).allMatch(share -> share > 1e-9);
    assertThat(shares.ofState(0)).isGreaterThan(0.5);
    assertThat(Arrays.stream(((SpreadJumps) estimate.model().spreads()).exitRates()))
        .allMatch(rate -> rate < 10);
    assertThat(estimate.spreadPrior().unseen()).isEqualTo(7);
    assertThat(estimate.model().book().numerics().timeSteps()).isNull();
    assertThat(RebateDesigner.design(estimate.model(), 1).summary().offTargetNodes()).isZero();
  }

  @Test
  void refusesWithTheCauseWhenNoTimeIsUsable() {
    for (Numerics.Method method : Numerics.Method.values()) {
      Book book = book(method, "A", "B");
      Counts counts =
          count(
              book,
              quote(0, "A", "1.00", "1.05"),
              quote(0, "B", "0", "1.05"),
              quote(7, "A", "1.00", "1.05"),
              quote(7, "B", "0", "1.10"));

      assertThatThrownBy(() -> Estimator.STOPPED_CLOCK.estimate(book, counts))
          .isInstanceOf(InvalidInputException.class)
          .hasMessageContaining("B was one-sided for 7.000 s");
    }
  }

  private static void assertFillRates(Model estimated, Model truth, Counts counts) {
    for (Cell cell : truth.book().cells()) {
      for (Regime regime : List.of(Regime.TOUCH, Regime.IMPROVE)) {
        double rate = truth.fillRate(cell).perSecond(regime);
        double error = STANDARD_ERRORS * Math.sqrt(rate / counts.exposureSeconds(cell, regime));
        assertThat(error).isLessThan(0.15 * rate);
        assertThat(estimated.fillRate(cell).perSecond(regime)).isCloseTo(rate, within(error));
      }
    }
  }

  private static double jumpRate(Model model, int from, int to) {
    return ((SpreadJumps) model.spreads())
        .jumps().stream()
            .filter(jump -> jump.from() == from && jump.to() == to)
            .mapToDouble(SpreadJumps.Jump::perSecond)
            .sum();
  }

  private static Counts simulate(Model before, Model counted) {
    MarketSimulator market = new MarketSimulator(before, 42, 0);
    market.runUntil(10 * SECOND, unused -> {});
    market.switchTo(counted);
    MarketCounter counter = new MarketCounter(counted.book(), MarketCounter.DEFAULT_MAX_GAP);
    market.runUntil(
        100_000 * SECOND,
        event -> {
          if (counter.accept(event) != MarketCounter.Outcome.COUNTED) {
            throw new AssertionError("not counted: " + event);
          }
        });
    return counter.takeCounts();
  }
}
