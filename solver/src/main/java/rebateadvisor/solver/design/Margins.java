package rebateadvisor.solver.design;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Cell;

/**
 * How far each row's gap must exceed its MFR: the model's margin, the time-stepping error and the
 * allowance. For a maker who is free not to quote, also how far her gain must exceed zero.
 */
final class Margins {
  /**
   * An error estimate passes through zero at nodes where the error does not, so each row takes its
   * neighbours' too.
   */
  private static final int NEIGHBOURS = 2;

  private final Book book;

  /** By cell and node; empty where there is no such margin. */
  private final double[][] ofGap;

  private final double[][] ofQuoting;
  private final double largestError;

  Margins(RebateBounds bounds, Allowance allowance) {
    book = bounds.problem().model().book();
    ofGap = new double[book.cellCount()][0];
    ofQuoting = new double[book.cellCount()][0];
    double largest = 0;
    for (Cell cell : book.cells()) {
      int[] open = bounds.problem().openNodes(cell);
      int nodes = bounds.problem().grid().nodes();
      if (cell.spreadTicks() > 1) {
        double[] row = withErrors(nodes, open, node -> bounds.error(cell, node));
        for (int node : open) {
          row[node] += allowance.perSecond(cell, node);
          largest = Math.max(largest, bounds.error(cell, node));
        }
        ofGap[book.cellIndex(cell)] = row;
      }
      if (bounds.kind().freeToQuote()) {
        ofQuoting[book.cellIndex(cell)] =
            withErrors(nodes, open, node -> bounds.incomeError(cell, node));
      }
    }
    largestError = largest;
  }

  /** For an open side at two ticks or more. */
  double perSecond(Cell cell, int node) {
    return ofGap[book.cellIndex(cell)][node];
  }

  /** For an open side of a maker who is free not to quote. */
  double quotingPerSecond(Cell cell, int node) {
    return ofQuoting[book.cellIndex(cell)][node];
  }

  double largestError() {
    return largestError;
  }

  private double[] withErrors(int nodes, int[] open, IntToDoubleFunction error) {
    double[] errors = Arrays.stream(open).mapToDouble(error).toArray();
    double[] row = new double[nodes];
    for (int i = 0; i < open.length; i++) {
      row[open[i]] = book.rebate().margin() + largestNear(errors, i);
    }
    return row;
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
