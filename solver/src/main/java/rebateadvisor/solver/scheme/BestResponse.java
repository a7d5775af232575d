package rebateadvisor.solver.scheme;

import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.Regime;

/**
 * What the maker does under a schedule (Eq. 26-33). Safe to share between threads if the schedule
 * is.
 */
public final class BestResponse {
  private final MakerProblem problem;
  private final Schedule schedule;
  private final Solution solution;

  BestResponse(MakerProblem problem, Schedule schedule, Solution solution) {
    this.problem = problem;
    this.schedule = schedule;
    this.solution = solution;
  }

  public Solution solution() {
    return solution;
  }

  /** Her regime at time 0. In a joint model the cell's spread must be the state's. */
  public Regime regime(int state, Cell cell, int node) {
    int after = problem.grid().after(node, cell.option(), cell.side());
    return after < 0
        ? Regime.STAND_ASIDE
        : choose(cell, node, solution.value(state, after) - solution.value(state, node));
  }

  /**
   * Whether she takes the regime on an open side at every time, whatever the other options'
   * spreads.
   */
  public boolean alwaysChooses(Regime regime, Cell cell, int node) {
    FillValues range = solution.fillValues();
    // As the fill value rises she goes from no quote to the touch to improving, and never back.
    return choose(cell, node, range.least(cell, node)) == regime
        && (regime == Regime.IMPROVE || choose(cell, node, range.most(cell, node)) == regime);
  }

  /** If she is free not to quote, she pulls a quote that would lose. */
  private Regime choose(Cell cell, int node, double fillValue) {
    Regime better = better(cell, node, fillValue);
    boolean pulls =
        problem.model().book().rebate().kind().freeToQuote()
            && problem.income(cell).perSecond(better, fillValue)
                    + schedule.rebatePerSecond(cell, node, better)
                < 0;
    return pulls ? Regime.STAND_ASIDE : better;
  }

  /** Eq. 30-31: a tie goes to the touch. */
  private Regime better(Cell cell, int node, double fillValue) {
    if (cell.spreadTicks() == 1) {
      return Regime.TOUCH;
    }
    double extraRebate =
        schedule.rebatePerSecond(cell, node, Regime.IMPROVE)
            - schedule.rebatePerSecond(cell, node, Regime.TOUCH);
    return problem.income(cell).improveAdvantage(fillValue) + extraRebate > 0
        ? Regime.IMPROVE
        : Regime.TOUCH;
  }
}
