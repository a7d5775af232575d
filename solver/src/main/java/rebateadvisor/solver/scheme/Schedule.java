package rebateadvisor.solver.scheme;

import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.Regime;

/**
 * The rebates F of Eq. 7 that a maker is offered. Asked only about open sides, and at one tick only
 * about the touch.
 */
@FunctionalInterface
public interface Schedule {
  Schedule UNPAID = (cell, node, regime) -> 0;

  /** Price points per second of resting quote, at a node of the model's {@link RiskGrid}. */
  double rebatePerSecond(Cell cell, int node, Regime regime);

  /** The improve rebate less the touch rebate, which is what holds her on target; 0 at one tick. */
  default double gapPerSecond(Cell cell, int node) {
    return cell.spreadTicks() == 1
        ? 0
        : rebatePerSecond(cell, node, Regime.IMPROVE) - rebatePerSecond(cell, node, Regime.TOUCH);
  }
}
