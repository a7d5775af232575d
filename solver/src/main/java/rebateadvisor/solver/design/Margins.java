package rebateadvisor.solver.design;

import java.util.Arrays;
import java.util.Collections;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Cell;

/**
 * How far each row's gap must exceed its MFR: the model's margin, the time-stepping error and the
 * allowances for averaging and for uncertain rates. For a maker who is free not to quote, also how
 * far her gain must exceed zero.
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
    book = bounds.book();
    ofGap = new double[book.cellCount()][0];
    ofQuoting = new double[book.cellCount()][0];
    int nodes = bounds.grid().nodes();
    boolean averaging = book.numerics().averagingAllowance() > 0;
    double[] none = new double[nodes];
    Function<Cell, double[]> gaps = averaging ? bounds.gapsPerAllowance() : cell -> none;
    Function<Cell, double[]> incomes = averaging ? bounds.incomesPerAllowance() : cell -> none;
    largestError =
        Collections.max(
            bounds.eachCell(book.cells(), cell -> fill(cell, bounds, allowance, gaps, incomes)));
  }

  /** Sets one cell's margins, and gives the largest time-stepping error of its gaps. */
  private double fill(
      Cell cell,
      RebateBounds bounds,
      Allowance allowance,
      Function<Cell, double[]> gaps,
      Function<Cell, double[]> incomes) {
    double largest = 0;
    double margin = book.rebate().margin() * bounds.unitsPerSecond(cell);
    int[] open = bounds.problem().openNodes(cell);
    if (cell.spreadTicks() > 1) {
      double[] errors = at(open, node -> bounds.error(cell, node));
      double[] row = withErrors(margin, open, errors, gaps.apply(cell));
      for (int i = 0; i < open.length; i++) {
        row[open[i]] += allowance.perSecond(cell, open[i]);
        largest = Math.max(largest, errors[i]);
      }
      ofGap[book.cellIndex(cell)] = row;
    }
    if (bounds.kind().freeToQuote()) {
      double[] row =
          withErrors(
              margin, open, at(open, node -> bounds.incomeError(cell, node)), incomes.apply(cell));
      for (int node : open) {
        row[node] += allowance.quotingPerSecond(cell, node);
      }
      ofQuoting[book.cellIndex(cell)] = row;
    }
    return largest;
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

  private static double[] at(int[] nodes, IntToDoubleFunction error) {
    double[] errors = new double[nodes.length];
    Arrays.setAll(errors, i -> error.applyAsDouble(nodes[i]));
    return errors;
  }

  private double[] withErrors(double margin, int[] open, double[] errors, double[] perAllowance) {
    double[] row = new double[perAllowance.length];
    for (int i = 0; i < open.length; i++) {
      row[open[i]] =
          margin
              + book.numerics().averagingAllowance() * perAllowance[open[i]]
              + largestNear(errors, i);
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
