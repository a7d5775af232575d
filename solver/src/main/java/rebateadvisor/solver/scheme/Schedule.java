package rebateadvisor.solver.scheme;

import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.Rebate;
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

  /** Price points per contract filled. It cannot depend on her position. */
  default double rebatePerContract(Cell cell, Regime regime) {
    return 0;
  }

  /** Both rates; nothing if she stands aside. */
  default Rebate rebate(Cell cell, int node, Regime regime) {
    return regime == Regime.STAND_ASIDE
        ? Rebate.NONE
        : new Rebate(rebatePerSecond(cell, node, regime), rebatePerContract(cell, regime));
  }

  /**
   * The schedule per second that pays the same on average at a model's fill rates, and so gets the
   * same response.
   */
  default Schedule meanIn(Model model) {
    return (cell, node, regime) -> {
      double perSecond = rebatePerSecond(cell, node, regime);
      double perContract = rebatePerContract(cell, regime);
      return perContract == 0
          ? perSecond
          : perSecond + perContract * model.fillRate(cell).perSecond(regime);
    };
  }

  /** The improve rebate less the touch rebate, which is what holds her on target; 0 at one tick. */
  default double gapPerSecond(Cell cell, int node) {
    return cell.spreadTicks() == 1
        ? 0
        : rebatePerSecond(cell, node, Regime.IMPROVE) - rebatePerSecond(cell, node, Regime.TOUCH);
  }
}
