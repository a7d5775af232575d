package rebateadvisor.solver.design;

import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.Regime;
import rebateadvisor.solver.scheme.BestResponse;

/** What the maker does at time 0. In a joint model a cell's spread must be the state's. */
public final class Policy {
  private final BestResponse paid;
  private final BestResponse unpaid;

  Policy(BestResponse paid, BestResponse unpaid) {
    this.paid = paid;
    this.unpaid = unpaid;
  }

  /** Her best response to the schedule. */
  public Regime regime(int state, Cell cell, int node) {
    return paid.regime(state, cell, node);
  }

  /** Her best response to no rebates at all. */
  public Regime unpaidRegime(int state, Cell cell, int node) {
    return unpaid.regime(state, cell, node);
  }

  /** Her market order under the schedule, in lots by node and option. Computed on each call. */
  public int[][] hedgeLots(int state) {
    return paid.solution().hedgeLots(state);
  }
}
