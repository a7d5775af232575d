package rebateadvisor.solver.design;

import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.Regime;
import rebateadvisor.solver.scheme.Schedule;

/**
 * The target rate for the target regime, and for the touch under an improve target a margin below
 * the LUB. Eq. 8 forbids paying less for improving, so under a touch target both regimes get the
 * target rate, as they do outside a band.
 */
final class FinishedSchedule implements Schedule {
  private final RebateBounds bounds;
  private final Margins margins;

  FinishedSchedule(RebateBounds bounds, Margins margins) {
    this.bounds = bounds;
    this.margins = margins;
  }

  @Override
  public double rebatePerSecond(Cell cell, int node, Regime regime) {
    double rate = bounds.targetRate(cell, node);
    return regime == Regime.TOUCH && bounds.needsGap(cell, node)
        ? Math.min(rate, bounds.lub(cell, node) - margins.perSecond(cell, node))
        : rate;
  }
}
