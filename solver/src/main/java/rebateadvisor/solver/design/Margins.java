package rebateadvisor.solver.design;

import java.util.Arrays;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Cell;

/**
 * How far each row's gap must exceed its MFR: the model's margin, the time-stepping error and the
 * allowance.
 */
final class Margins {
  /**
   * An error estimate passes through zero at nodes where the error does not, so each row takes its
   * neighbours' too.
   */
  private static final int NEIGHBOURS = 2;

  private final Book book;

  /** By cell and node; empty at one tick. */
  private final double[][] margins;

  private final double largestError;

  Margins(RebateBounds bounds, Allowance allowance) {
    book = bounds.problem().model().book();
    margins = new double[book.cellCount()][0];
    double largest = 0;
    for (Cell cell : bounds.cells()) {
      int[] open = bounds.problem().openNodes(cell);
      double[] errors = Arrays.stream(open).mapToDouble(node -> bounds.error(cell, node)).toArray();
      double[] row = new double[bounds.problem().grid().nodes()];
      for (int i = 0; i < open.length; i++) {
        row[open[i]] =
            book.rebate().margin() + largestNear(errors, i) + allowance.perSecond(cell, open[i]);
        largest = Math.max(largest, errors[i]);
      }
      margins[book.cellIndex(cell)] = row;
    }
    largestError = largest;
  }

  /** For an open side at two ticks or more. */
  double perSecond(Cell cell, int node) {
    return margins[book.cellIndex(cell)][node];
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
