package rebateadvisor.solver.design;

import rebateadvisor.solver.model.Cell;

/** An extra gap, the improve rebate less the touch rebate, beyond what the model's rates need. */
@FunctionalInterface
interface Allowance {
  Allowance NONE = (cell, node) -> 0;

  /** Price points per second, 0 or more, for an open side at two ticks or more. */
  double perSecond(Cell cell, int node);

  /** Likewise an extra rebate on target, for a maker who is free not to quote. At one tick too. */
  default double quotingPerSecond(Cell cell, int node) {
    return 0;
  }
}
