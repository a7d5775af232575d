package rebateadvisor.solver.design;

import java.util.List;
import org.jspecify.annotations.Nullable;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.Regime;
import rebateadvisor.solver.scheme.FillValues;
import rebateadvisor.solver.scheme.MakerProblem;
import rebateadvisor.solver.scheme.QuoteIncome;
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

  private final MakerProblem problem;
  private final TimeGrid time;
  private final Targets targets;
  private final Solution solution;

  /** The fill values with half the steps; null when the steps were given. */
  private final @Nullable FillValues coarser;

  private RebateBounds(
      MakerProblem problem, TimeGrid time, @Nullable FillValues coarser, int threads) {
    this.problem = problem;
    this.time = time;
    this.coarser = coarser;
    Book book = problem.model().book();
    targets = new TargetRule(book, problem.grid());
    solution =
        problem.follow(
            targets,
            (cell, node, regime) -> book.rebate().targetRate(cell.spreadTicks()),
            time,
            threads);
  }

  static RebateBounds solve(MakerProblem problem, TimeGrid time, int threads) {
    return new RebateBounds(problem, time, null, threads);
  }

  /** The bounds with twice the steps, which know their error from the change. */
  RebateBounds refined(int threads) {
    return new RebateBounds(problem, time.doubled(), solution.fillValues(), threads);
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

  public Regime target(Cell cell, int node) {
    return targets.at(cell, node);
  }

  /** Eq. 41-42, for an open side at two ticks or more. */
  public double lub(Cell cell, int node) {
    return targetRate(cell) - mfr(cell, node);
  }

  /** The target rate less the LUB: how much more than the other regime the target must be paid. */
  public double mfr(Cell cell, int node) {
    return mfr(cell, node, solution.fillValues());
  }

  /** The estimated time-stepping error of the MFR; 0 when the steps were given. */
  double error(Cell cell, int node) {
    return coarser == null
        ? 0
        : ERROR_SAFETY * Math.abs(mfr(cell, node) - mfr(cell, node, coarser));
  }

  double targetRate(Cell cell) {
    return problem.model().book().rebate().targetRate(cell.spreadTicks());
  }

  /** The least H + F of the target regime. */
  double quotingGain(Cell cell, int node) {
    return problem
            .income(cell)
            .perSecond(target(cell, node), solution.fillValues().least(cell, node))
        + targetRate(cell);
  }

  /** The cells in which the maker has a choice. */
  List<Cell> cells() {
    return problem.model().book().cells().stream().filter(cell -> cell.spreadTicks() > 1).toList();
  }

  private double mfr(Cell cell, int node, FillValues range) {
    QuoteIncome income = problem.income(cell);
    double mfr =
        target(cell, node) == Regime.IMPROVE
            ? -income.improveAdvantage(range.least(cell, node))
            : income.improveAdvantage(range.most(cell, node));
    return mfr + 0.0; // Turns -0.0 into 0.0.
  }
}
