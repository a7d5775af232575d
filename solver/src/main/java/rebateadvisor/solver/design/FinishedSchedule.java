package rebateadvisor.solver.design;

import java.util.Arrays;
import rebateadvisor.solver.model.Book;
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
  private final Book book;

  /** By cell and node; empty at one tick. */
  private final double[][] touchRebates;

  FinishedSchedule(RebateBounds bounds, Margins margins) {
    this.bounds = bounds;
    book = bounds.book();
    touchRebates =
        bounds
            .eachCell(
                book.cells(),
                cell ->
                    cell.spreadTicks() == 1 ? new double[0] : touchRebates(bounds, margins, cell))
            .toArray(double[][]::new);
  }

  @Override
  public double rebatePerSecond(Cell cell, int node, Regime regime) {
    return regime == Regime.TOUCH && cell.spreadTicks() > 1
        ? touchRebates[book.cellIndex(cell)][node]
        : bounds.targetRate(cell, node);
  }

  private static double[] touchRebates(RebateBounds bounds, Margins margins, Cell cell) {
    double[] rebates = new double[bounds.grid().nodes()];
    Arrays.setAll(rebates, node -> bounds.targetRate(cell, node));
    for (int node : bounds.problem().openNodes(cell)) {
      if (bounds.needsGap(cell, node)) {
        rebates[node] =
            Math.min(rebates[node], bounds.lub(cell, node) - margins.perSecond(cell, node));
      }
    }
    return rebates;
  }
}
