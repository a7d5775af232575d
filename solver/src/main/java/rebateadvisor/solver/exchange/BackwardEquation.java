package rebateadvisor.solver.exchange;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.Locale;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import rebateadvisor.solver.internal.occupancy.Market;
import rebateadvisor.solver.internal.occupancy.Moves;
import rebateadvisor.solver.internal.occupancy.SpreadSteps;
import rebateadvisor.solver.internal.work.Interrupts;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.InvalidInputException;
import rebateadvisor.solver.model.Maker;
import rebateadvisor.solver.model.Regime;
import rebateadvisor.solver.scheme.BestResponse;
import rebateadvisor.solver.scheme.MakerProblem;
import rebateadvisor.solver.scheme.Schedule;
import rebateadvisor.solver.scheme.SweepWatcher;

/**
 * The Feynman-Kac equations of the exchange's utility and of the expected rebates, fills and sides
 * improved, stepped back from the horizon beside the maker's own sweep.
 *
 * <p>With X the fees less the rebates still to come, u = E exp(−ηX) solves
 *
 * <pre>
 * −∂u/∂t = Qu + Σ λ (exp(−η fee) u(after fill) − u) + ρ (u(after hedge) − u) + η F u
 * </pre>
 *
 * The steps are Strang's: exp(hQ) for the spreads, so that stiffness does not shorten them,
 * exp(ηFh) for the rebates, and Heun's method for the rest. The half steps at the ends drop out, as
 * the terminal values and the starting shares are both fixed by exp(hQ).
 */
final class BackwardEquation implements SweepWatcher {
  private static final int MIN_STEPS = 200;
  private static final int MAX_STEPS = 1_000_000;
  private static final double FILLS_PER_STEP = 0.02;
  private static final double TAKES_PER_STEP = 0.25;

  /** Where η times the money at stake is below this, rounding in u outweighs the risk premium. */
  private static final double LEAST_TILT = 1e-6;

  private final Market market;
  private final Schedule schedule;
  private final double horizonSeconds;
  private final boolean instant;
  private final double takeRate;

  /** η per price point. */
  private final double tilt;

  private final int steps;
  private final double seconds;
  private final double[][] spreadStep;

  /** By state and node, as are the next four. Kept near 1 by {@link #logScale}. */
  private final double[][] utility;

  private final double[][] rebates;
  private final double[][] fills;
  private final double[][] sidesImproved;
  private final double[][] scratch;
  private final double[] stage;
  private final double[] none;
  private double logScale;
  private int stepsDone;
  private double lastSecondsLeft;
  private @Nullable BestResponse response;
  private @Nullable Moves moves;

  BackwardEquation(MakerProblem problem, Schedule schedule, double riskAversion) {
    this.schedule = schedule;
    market = new Market(problem.model(), problem.grid());
    Maker maker = market.book.maker();
    horizonSeconds = maker.horizonSeconds();
    instant = maker.takesInstantly();
    takeRate = instant ? 0 : maker.takeRatePerSecond();
    double fillRate = largestSum(cell -> market.model.fillRate(cell).improvePerSecond());
    double rebateRate = largestSum(cell -> largestRebate(problem, cell));
    double perPoint = riskAversion * market.moneyPerPoint;
    tilt = perPoint * (market.feePerFill + rebateRate * horizonSeconds) < LEAST_TILT ? 0 : perPoint;
    double needed =
        horizonSeconds
            * Math.max((fillRate + tilt * rebateRate) / FILLS_PER_STEP, takeRate / TAKES_PER_STEP);
    if (needed > MAX_STEPS) {
      throw new InvalidInputException(
          String.format(
              Locale.ROOT,
              "a risk aversion of %s at this model's rates needs %,.0f time steps, over the limit"
                  + " of %,d; lower it, or shorten maker.horizon_seconds",
              riskAversion,
              needed,
              MAX_STEPS));
    }
    steps = Math.max(MIN_STEPS, (int) Math.ceil(needed));
    seconds = horizonSeconds / steps;
    spreadStep = SpreadSteps.exact(market.model, seconds);
    int nodes = market.grid.nodes();
    utility = new double[market.states][nodes];
    Arrays.stream(utility).forEach(row -> Arrays.fill(row, 1));
    rebates = new double[market.states][nodes];
    fills = new double[market.states][nodes];
    sidesImproved = new double[market.states][nodes];
    scratch = new double[market.states][nodes];
    stage = new double[nodes];
    none = new double[nodes];
  }

  /** Each step takes her policy at the sweep's node nearest to its middle. */
  @Override
  public void see(double secondsLeft, Supplier<BestResponse> copy) {
    stepTo((lastSecondsLeft + secondsLeft) / 2);
    response = copy.get();
    moves = null;
    stepTo(secondsLeft);
    lastSecondsLeft = secondsLeft;
  }

  Appraisal appraisal() {
    Performance mean =
        Performance.of(
            market,
            atStart(rebates) / horizonSeconds,
            atStart(fills) / horizonSeconds,
            atStart(sidesImproved) / horizonSeconds);
    double certain =
        tilt == 0
            ? (mean.feesPerSecond() - mean.rebatesPerSecond()) * horizonSeconds
            : -(StrictMath.log(atStart(utility)) + logScale) / tilt * market.moneyPerPoint;
    if (!Double.isFinite(certain)) {
      throw new InvalidInputException("the exchange's utility overflows; lower the risk aversion");
    }
    return new Appraisal(certain, horizonSeconds, mean);
  }

  private void stepTo(double secondsLeft) {
    for (; (stepsDone + 0.5) * seconds <= secondsLeft; stepsDone++) {
      Interrupts.check();
      if (moves == null) {
        moves = Moves.of(market, schedule, requireNonNull(response));
      }
      step(moves, rebates, moves.rebates);
      step(moves, fills, moves.totalFillRates);
      step(moves, sidesImproved, moves.sidesImproved);
      if (tilt > 0) {
        step(moves, utility, null);
        rescaleUtility();
      }
    }
  }

  /** With no {@code flow} to add up, the values are the utility's. */
  private void step(Moves policy, double[][] values, double @Nullable [][] flow) {
    SpreadSteps.multiply(scratch, spreadStep, values);
    for (int state = 0; state < market.states; state++) {
      double[] source = flow == null ? none : flow[state];
      double[] out = values[state];
      if (flow == null) {
        payHalfStep(scratch[state], policy.rebates[state]);
      }
      euler(stage, scratch[state], policy, state, source, flow == null ? tilt : 0);
      euler(out, stage, policy, state, source, flow == null ? tilt : 0);
      for (int node = 0; node < out.length; node++) {
        out[node] = (out[node] + scratch[state][node]) / 2;
      }
      if (flow == null) {
        payHalfStep(out, policy.rebates[state]);
      }
      for (int node = 0; instant && node < out.length; node++) {
        out[node] = out[policy.afterAllHedges(state, node)];
      }
    }
  }

  private void euler(
      double[] out, double[] in, Moves policy, int state, double[] flow, double eta) {

    double[] leaving = policy.totalFillRates[state];
    int[] afterHedge = policy.afterHedge[state];
    for (int node = 0; node < out.length; node++) {
      double change =
          flow[node] - leaving[node] * in[node] + takeRate * (in[afterHedge[node]] - in[node]);
      out[node] = in[node] + seconds * change;
    }
    double perFill = seconds * StrictMath.exp(-eta * market.feePerFill);
    for (int quote = 0; quote < market.afterFill.length; quote++) {
      double[] rates = policy.fillRates[state][quote];
      int[] after = market.afterFill[quote];
      for (int node = 0; node < out.length; node++) {
        out[node] += perFill * rates[node] * in[after[node]];
      }
    }
  }

  private void payHalfStep(double[] row, double[] paid) {
    double rebate = 0;
    double factor = 1;
    for (int node = 0; node < row.length; node++) {
      // Most nodes pay what their neighbour does.
      if (paid[node] != rebate) {
        rebate = paid[node];
        factor = StrictMath.exp(tilt * rebate * seconds / 2);
      }
      row[node] *= factor;
    }
  }

  private void rescaleUtility() {
    double scale = atStart(utility);
    logScale += StrictMath.log(scale);
    for (double[] row : utility) {
      Arrays.setAll(row, node -> row[node] / scale);
    }
  }

  private double atStart(double[][] values) {
    int flat = market.grid.flatNode();
    return IntStream.range(0, market.states)
        .mapToDouble(state -> market.shareOfState(state) * values[state][flat])
        .sum();
  }

  /** Over the states, of a quantity summed over a state's cells. */
  private double largestSum(ToDoubleFunction<Cell> quantity) {
    double[] byCell =
        market.book.cells().stream()
            .mapToDouble(cell -> market.weight(cell) * quantity.applyAsDouble(cell))
            .toArray();
    return IntStream.range(0, market.states)
        .mapToDouble(
            state ->
                market.cells(state).stream()
                    .mapToDouble(cell -> byCell[market.book.cellIndex(cell)])
                    .sum())
        .max()
        .orElseThrow();
  }

  /** A charge at the touch can be vast, but is there to be avoided, so it sets no step. */
  private double largestRebate(MakerProblem problem, Cell cell) {

    double largest = 0;
    for (int node : problem.openNodes(cell)) {
      largest = Math.max(largest, Math.abs(schedule.rebatePerSecond(cell, node, cell.innermost())));
      largest = Math.max(largest, schedule.rebatePerSecond(cell, node, Regime.TOUCH));
    }
    return largest;
  }
}
