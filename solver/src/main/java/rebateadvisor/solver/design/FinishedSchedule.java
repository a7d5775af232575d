package rebateadvisor.solver.design;

import java.util.Arrays;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.Regime;
import rebateadvisor.solver.scheme.Schedule;

/**
 * The target rate for the target regime, and for the touch under an improve target a margin below
 * the LUB. Eq. 8 forbids paying less for improving, so under a touch target both regimes get the
 * target rate.
 */
final class FinishedSchedule implements Schedule {
  /**
   * An error estimate passes through zero at nodes where the error does not, so each row takes its
   * neighbours' too.
   */
  private static final int NEIGHBOURS = 2;

  private final RebateBounds bounds;
  private final Book book;

  /** By cell and node; empty at one tick. */
  private final double[][] touchRebates;

  private final double largestError;

  FinishedSchedule(RebateBounds bounds) {
    this.bounds = bounds;
    book = bounds.problem().model().book();
    touchRebates = new double[book.cellCount()][0];
    double largest = 0;
    for (Cell cell : bounds.cells()) {
      int[] open = bounds.problem().openNodes(cell);
      double[] errors = Arrays.stream(open).mapToDouble(node -> bounds.error(cell, node)).toArray();
      double[] rebates = new double[bounds.problem().grid().nodes()];
      double rate = bounds.targetRate(cell);
      for (int i = 0; i < open.length; i++) {
        double margin = book.rebate().margin() + largestNear(errors, i);
        boolean improve = bounds.target(cell, open[i]) == Regime.IMPROVE;
        rebates[open[i]] = improve ? Math.min(rate, bounds.lub(cell, open[i]) - margin) : rate;
        largest = Math.max(largest, errors[i]);
      }
      touchRebates[book.cellIndex(cell)] = rebates;
    }
    largestError = largest;
  }

  @Override
  public double rebatePerSecond(Cell cell, int node, Regime regime) {
    return regime == Regime.TOUCH && cell.spreadTicks() > 1
        ? touchRebates[book.cellIndex(cell)][node]
        : bounds.targetRate(cell);
  }

  double largestError() {
    return largestError;
  }

  private static double largestNear(double[] errors, int index) {
    double largest = 0;
    for (int i = Math.max(0, index - NEIGHBOURS);
        i <= Math.min(errors.length - 1, index + NEIGHBOURS);
        i++) {
      largest = Math.max(largest, errors[i]);
    }
    return largest;
  }
}
