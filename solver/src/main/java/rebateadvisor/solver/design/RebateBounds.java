package rebateadvisor.solver.design;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import rebateadvisor.solver.internal.work.Parallel;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.DeltaRange;
import rebateadvisor.solver.model.FillRate;
import rebateadvisor.solver.model.InvalidInputException;
import rebateadvisor.solver.model.Regime;
import rebateadvisor.solver.model.ScheduleKind;
import rebateadvisor.solver.scheme.BestResponse;
import rebateadvisor.solver.scheme.FillValues;
import rebateadvisor.solver.scheme.MakerProblem;
import rebateadvisor.solver.scheme.QuoteIncome;
import rebateadvisor.solver.scheme.RiskGrid;
import rebateadvisor.solver.scheme.Schedule;
import rebateadvisor.solver.scheme.Solution;
import rebateadvisor.solver.scheme.Targets;
import rebateadvisor.solver.scheme.TimeGrid;

/**
 * The result of steps (b) and (c): the value on target, and the bounds on the other regime's
 * rebate.
 */
public final class RebateBounds {
  /** Covers a scheme that converges at less than first order, as it can at a kink. */
  private static final double ERROR_SAFETY = 2;

  /** A rebate that keeps her out of a regime. Finite, because it is weighted by shares of 0. */
  private static final double PROHIBITIVE = -1e300;

  private static final int MIN_SHARED_ROWS = 200_000;

  interface RowFigure {
    double at(Cell cell, int node);
  }

  interface RowTest {
    boolean at(Cell cell, int node);
  }

  private final MakerProblem problem;
  private final TimeGrid time;
  private final Targets targets;
  private final TargetRates targetRates;
  private final PayKinds pay;
  private final DeltaRange band;
  private final boolean[] outsideBand;

  /** What she is paid on target, and in both regimes outside the band, as a mean per second. */
  private final Schedule paid;

  private final Solution solution;

  /** Null for the paper's kind, in which she is taken to keep to every target. */
  private final @Nullable BestResponse response;

  /** The fill values with half the steps; null when the steps were given. */
  private final @Nullable FillValues coarser;

  private final int threads;

  private RebateBounds(
      MakerProblem problem,
      TimeGrid time,
      DeltaRange band,
      @Nullable Schedule offered,
      @Nullable FillValues coarser,
      int threads) {
    this.problem = problem;
    this.time = time;
    this.coarser = coarser;
    this.threads = threads;
    Book book = problem.model().book();
    pay = new PayKinds(problem.model());
    targets = new TargetRule(book, problem.grid(), pay);
    targetRates = new TargetRates(book, problem.grid(), pay);
    this.band = band;
    outsideBand = outsideBand(band, problem.grid());
    paid = (offered == null ? targetRates : offered).meanIn(problem.model());
    response =
        kind().isPaper() && !book.rebate().payable()
            ? null
            : problem.respond(this::heldToImprove, time, threads);
    solution =
        response == null ? problem.follow(targets, paid, time, threads) : response.solution();
  }

  private RebateBounds(RebateBounds fine, RebateBounds coarse, int threads) {
    problem = fine.problem;
    time = fine.time;
    targets = fine.targets;
    targetRates = fine.targetRates;
    pay = fine.pay;
    band = fine.band;
    outsideBand = fine.outsideBand;
    paid = fine.paid;
    solution = fine.solution;
    response = fine.response;
    coarser = coarse.solution.fillValues();
    this.threads = threads;
  }

  /** {@link #solve} and then {@link #refined}, side by side. */
  static RebateBounds solveRefined(MakerProblem problem, TimeGrid time, int threads) {
    List<RebateBounds> both =
        SharedWork.sweeps(
            problem,
            List.of(time, time.doubled()),
            threads,
            (steps, share) -> solve(problem, steps, share));
    return new RebateBounds(both.get(1), both.get(0), threads);
  }

  static RebateBounds solve(MakerProblem problem, TimeGrid time, int threads) {
    return solve(problem, time, problem.model().book().rebate().kind().band(), threads);
  }

  static RebateBounds solve(MakerProblem problem, TimeGrid time, DeltaRange band, int threads) {
    return new RebateBounds(problem, time, band, null, null, threads);
  }

  /** The bounds under the target rates with another band, and with no error estimate. */
  RebateBounds within(DeltaRange newBand, TimeGrid steps, int threads) {
    return new RebateBounds(problem, steps, newBand, null, null, threads);
  }

  /** The bounds with twice the steps, which know their error from the change. */
  RebateBounds refined(int threads) {
    return new RebateBounds(problem, time.doubled(), band, paid, solution.fillValues(), threads);
  }

  /** The bounds when she is paid this in place of the target rates, with no error estimate. */
  RebateBounds under(Schedule offered, TimeGrid steps, int threads) {
    return new RebateBounds(problem, steps, band, offered, null, threads);
  }

  public MakerProblem problem() {
    return problem;
  }

  public TimeGrid time() {
    return time;
  }

  /** φ at time 0 for a maker on target. */
  public double value(int state, int node) {
    return solution.value(state, node);
  }

  /** Where she is {@link #free}, the target that would hold without the band. */
  public Regime target(Cell cell, int node) {
    return targets.at(cell, node);
  }

  /** Whether the node is outside the band, so that nothing is asked of her. */
  public boolean free(int node) {
    return outsideBand[node];
  }

  /**
   * Whether the row has no say in the rates. A rate per contract is set by improving quotes alone,
   * and while she is flat unless the model gives a band. It can hold no quote that is never filled.
   */
  public boolean free(Cell cell, int node) {
    if (!pay.perContract(cell) || pay.held(cell)) {
      return outsideBand[node] || pay.held(cell);
    }
    return (kind().hasBand() ? outsideBand[node] : node != grid().flatNode())
        || target(cell, node) != Regime.IMPROVE
        || problem.income(cell).fills().improvePerSecond() == 0;
  }

  /** Eq. 41-42, for an open side at two ticks or more. */
  public double lub(Cell cell, int node) {
    return paidOnTarget(cell, node) - mfr(cell, node);
  }

  /** The target rate less the LUB: how much more than the other regime the target must be paid. */
  public double mfr(Cell cell, int node) {
    return mfr(cell, node, solution.fillValues());
  }

  /** By cell and then node, the extra gap that an averaging allowance of 1 would add. */
  public Function<Cell, double[]> gapsPerAllowance() {
    return perAllowance(fills -> fills.improvePerSecond() - fills.touchPerSecond());
  }

  /** Likewise for {@link #leastIncome}, whichever regime is the target. */
  Function<Cell, double[]> incomesPerAllowance() {
    return perAllowance(FillRate::improvePerSecond);
  }

  private Function<Cell, double[]> perAllowance(ToDoubleFunction<FillRate> exposure) {
    FillValueScale scale = new FillValueScale(problem, solution.fillValues());
    return cell -> {
      double perSecond = exposure.applyAsDouble(problem.income(cell).fills());
      double[] row = scale.of(cell);
      Arrays.setAll(row, node -> perSecond * row[node]);
      return row;
    };
  }

  /** The estimated time-stepping error of the MFR; 0 when the steps were given. */
  double error(Cell cell, int node) {
    return coarser == null
        ? 0
        : ERROR_SAFETY * Math.abs(mfr(cell, node) - mfr(cell, node, coarser));
  }

  /** Likewise of {@link #leastIncome}. */
  double incomeError(Cell cell, int node) {
    return coarser == null
        ? 0
        : ERROR_SAFETY * Math.abs(leastIncome(cell, node) - leastIncome(cell, node, coarser));
  }

  PayKinds pay() {
    return pay;
  }

  /** The target rates, and the rates that the model holds. */
  Schedule given() {
    return targetRates;
  }

  /**
   * What turns the cell's rate into one per second: its fill rate if it is per contract, and else
   * 1.
   */
  double unitsPerSecond(Cell cell) {
    double fills = problem.income(cell).fills().improvePerSecond();
    return pay.perContract(cell) && fills > 0 ? fills : 1;
  }

  /** The model's, or the one chosen for a payable schedule. */
  DeltaRange band() {
    return band;
  }

  /** What she does at time 0 if the gaps hold her. */
  Regime regime(int state, Cell cell, int node) {
    if (response != null) {
      return response.regime(state, cell, node);
    }
    return problem.grid().after(node, cell.option(), cell.side()) < 0
        ? Regime.STAND_ASIDE
        : target(cell, node);
  }

  int[][] hedgeLots(int state) {
    return solution.hedgeLots(state);
  }

  double leastFillValue(Cell cell, int node) {
    return solution.fillValues().least(cell, node);
  }

  /** Whether the target is the touch, but she gains by improving whatever is paid. */
  boolean infeasible(Cell cell, int node) {
    return cell.spreadTicks() > 1
        && !free(cell, node)
        && target(cell, node) == Regime.TOUCH
        && mfr(cell, node) > 0;
  }

  boolean hasInfeasibleRows() {
    return count(cells(), this::infeasible) > 0;
  }

  ScheduleKind kind() {
    return problem.model().book().rebate().kind();
  }

  /** Whether it takes a gap between the two rebates to hold her on target. */
  boolean needsGap(Cell cell, int node) {
    return !free(cell, node) && target(cell, node) == Regime.IMPROVE;
  }

  /** The model's rate, before any lift. */
  double targetRate(Cell cell, int node) {
    return targetRates.rebatePerSecond(cell, node, Regime.TOUCH);
  }

  /** The least H of the target regime. */
  double leastIncome(Cell cell, int node) {
    return leastIncome(cell, node, solution.fillValues());
  }

  /** The least H + F of the target regime. */
  double quotingGain(Cell cell, int node) {
    return leastIncome(cell, node) + paidOnTarget(cell, node);
  }

  /** Works on the cells with the threads that these bounds were solved on. */
  <T> List<T> eachCell(List<Cell> cells, Function<Cell, T> work) {
    boolean few = (long) cells.size() * grid().nodes() < MIN_SHARED_ROWS;
    return Parallel.map(cells, few ? 1 : threads, work);
  }

  Book book() {
    return problem.model().book();
  }

  RiskGrid grid() {
    return problem.grid();
  }

  /** Over the open rows of these cells that pass the test; −∞ if none does. */
  double largest(List<Cell> cells, RowTest test, RowFigure figure) {
    return Collections.max(
        eachCell(
            cells,
            cell ->
                openNodes(cell, test)
                    .mapToDouble(node -> figure.at(cell, node))
                    .reduce(Double.NEGATIVE_INFINITY, Math::max)));
  }

  /** How many open rows of these cells pass the test. */
  long count(List<Cell> cells, RowTest test) {
    return eachCell(cells, cell -> openNodes(cell, test).count()).stream().reduce(0L, Long::sum);
  }

  private IntStream openNodes(Cell cell, RowTest test) {
    return Arrays.stream(problem.openNodes(cell)).filter(node -> test.at(cell, node));
  }

  /** The cells in which the maker has a choice. */
  List<Cell> cells() {
    return book().cells().stream().filter(cell -> cell.spreadTicks() > 1).toList();
  }

  private double paidOnTarget(Cell cell, int node) {
    return paid.rebatePerSecond(cell, node, target(cell, node));
  }

  /**
   * A gap can always hold her to an improve target, so it is taken as held. Everywhere else she
   * chooses, which keeps φ true outside the band and where a touch target is infeasible.
   */
  private double heldToImprove(Cell cell, int node, Regime regime) {
    return regime == Regime.TOUCH && needsGap(cell, node)
        ? PROHIBITIVE
        : paid.rebatePerSecond(cell, node, regime);
  }

  private double leastIncome(Cell cell, int node, FillValues range) {
    return problem.income(cell).perSecond(target(cell, node), range.least(cell, node));
  }

  private double mfr(Cell cell, int node, FillValues range) {
    QuoteIncome income = problem.income(cell);
    double mfr =
        target(cell, node) == Regime.IMPROVE
            ? -income.improveAdvantage(range.least(cell, node))
            : income.improveAdvantage(range.most(cell, node));
    return mfr + 0.0; // Turns -0.0 into 0.0.
  }

  private static boolean[] outsideBand(DeltaRange band, RiskGrid grid) {
    boolean[] outside = new boolean[grid.nodes()];
    boolean empty = true;
    for (int node = 0; node < outside.length; node++) {
      outside[node] = !band.contains(grid.delta(node));
      empty &= outside[node];
    }
    if (empty) {
      throw new InvalidInputException(
          "rebate.band must hold a delta that the maker can reach, but holds no node of her grid from %s to %s"
              .formatted(
                  grid.delta(0).toPlainString(), grid.delta(grid.nodes() - 1).toPlainString()));
    }
    return outside;
  }
}
