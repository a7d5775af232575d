package rebateadvisor.solver.design;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.Regime;
import rebateadvisor.solver.scheme.Schedule;

/** A schedule as two numbers for each cell and node: the improve rebate, and the gap below it. */
final class RateGrid implements Schedule {
  private final Book book;
  private final double[][] rates;
  private final double[][] gaps;
  private final double[][] touchRebates;

  /**
   * @param decimal whether the numbers are short decimals, whose differences should be too
   */
  RateGrid(Book book, double[][] rates, double[][] gaps, boolean decimal) {
    this.book = book;
    this.rates = rates;
    this.gaps = gaps;
    touchRebates =
        zip(rates, gaps, decimal ? RateGrid::decimalDifference : (rate, gap) -> rate - gap);
  }

  @Override
  public double rebatePerSecond(Cell cell, int node, Regime regime) {
    return (regime == Regime.TOUCH ? touchRebates : rates)[book.cellIndex(cell)][node];
  }

  /** The largest difference between two rates or two gaps. */
  double distance(RateGrid other) {
    return Math.max(farthest(rates, other.rates), farthest(gaps, other.gaps));
  }

  /** The size of the largest rate or gap. */
  double scale() {
    return allNumbers().map(Math::abs).max().orElse(0);
  }

  /** Every rate, then every gap. */
  double[] numbers() {
    return allNumbers().toArray();
  }

  private DoubleStream allNumbers() {
    return Stream.of(rates, gaps).flatMap(Arrays::stream).flatMapToDouble(Arrays::stream);
  }

  /** A schedule of the same size from other {@link #numbers}. */
  RateGrid withNumbers(double[] numbers) {
    int nodes = rates[0].length;
    double[][] rows = new double[2 * rates.length][];
    Arrays.setAll(rows, row -> Arrays.copyOfRange(numbers, row * nodes, (row + 1) * nodes));
    return new RateGrid(
        book,
        Arrays.copyOf(rows, rates.length),
        Arrays.copyOfRange(rows, rates.length, rows.length),
        false);
  }

  /** The higher rate and the wider gap of two schedules in short decimals. */
  RateGrid atLeast(RateGrid other) {
    return new RateGrid(
        book, zip(rates, other.rates, Math::max), zip(gaps, other.gaps, Math::max), true);
  }

  private static double decimalDifference(double rate, double gap) {
    return gap == 0
        ? rate
        : BigDecimal.valueOf(rate).subtract(BigDecimal.valueOf(gap)).doubleValue();
  }

  private static double farthest(double[][] left, double[][] right) {
    double most = 0;
    for (int cell = 0; cell < left.length; cell++) {
      for (int node = 0; node < left[cell].length; node++) {
        most = Math.max(most, Math.abs(left[cell][node] - right[cell][node]));
      }
    }
    return most;
  }

  private static double[][] zip(double[][] left, double[][] right, DoubleBinaryOperator operator) {
    double[][] result = new double[left.length][];
    for (int cell = 0; cell < left.length; cell++) {
      result[cell] = new double[left[cell].length];
      for (int node = 0; node < left[cell].length; node++) {
        // Most nodes have their neighbour's figures, and decimal arithmetic is slow.
        boolean same =
            node > 0
                && left[cell][node] == left[cell][node - 1]
                && right[cell][node] == right[cell][node - 1];
        result[cell][node] =
            same
                ? result[cell][node - 1]
                : operator.applyAsDouble(left[cell][node], right[cell][node]);
      }
    }
    return result;
  }
}
