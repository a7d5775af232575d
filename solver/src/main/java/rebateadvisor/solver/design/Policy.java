package rebateadvisor.solver.design;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.Regime;
import rebateadvisor.solver.scheme.BestResponse;

/** What the maker does at time 0. In a joint model a cell's spread must be the state's. */
public final class Policy {
  private final BestResponse paid;
  private final Supplier<BestResponse> findUnpaid;
  private volatile @Nullable BestResponse unpaid;

  Policy(BestResponse paid, Supplier<BestResponse> findUnpaid) {
    this.paid = paid;
    this.findUnpaid = findUnpaid;
  }

  /** Her best response to the schedule. */
  public Regime regime(int state, Cell cell, int node) {
    return paid.regime(state, cell, node);
  }

  /** Her best response to no rebates at all. The first call may take a sweep through time. */
  public Regime unpaidRegime(int state, Cell cell, int node) {
    BestResponse known = unpaid;
    return (known == null ? unpaid() : known).regime(state, cell, node);
  }

  /** Her market order under the schedule, in lots by node and option. Computed on each call. */
  public int[][] hedgeLots(int state) {
    return paid.solution().hedgeLots(state);
  }

  private synchronized BestResponse unpaid() {
    BestResponse known = unpaid;
    if (known == null) {
      known = findUnpaid.get();
      unpaid = known;
    }
    return known;
  }
}
