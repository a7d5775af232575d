package rebateadvisor.solver.design;

import java.math.BigDecimal;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.Regime;
import rebateadvisor.solver.scheme.Schedule;

/**
 * A schedule as two numbers for each cell and node: the improve rebate, and the gap below it. A
 * cell that is paid per contract has one rate and no gaps, and one whose rates are held has no
 * numbers.
 */
final class RateGrid implements Schedule {
  private final Book book;
  private final PayKinds pay;
  private final Schedule given;
  private final double[][] rates;
  private final double[][] gaps;
  private final double[][] touchRebates;

  /**
   * @param decimal whether the numbers are short decimals, whose differences should be too
   */
  RateGrid(
      Book book, PayKinds pay, Schedule given, double[][] rates, double[][] gaps, boolean decimal) {
    this.book = book;
    this.pay = pay;
    this.given = given;
    this.rates = rates;
    this.gaps = gaps;
    touchRebates =
        zip(gaps, rates, (gap, rate) -> decimal ? decimalDifference(rate, gap) : rate - gap);
  }

  @Override
  public double rebatePerSecond(Cell cell, int node, Regime regime) {
    return pay.designedPerSecond(cell)
        ? (regime == Regime.TOUCH ? touchRebates : rates)[book.cellIndex(cell)][node]
        : given.rebatePerSecond(cell, node, regime);
  }

  @Override
  public double rebatePerContract(Cell cell, Regime regime) {
    return pay.perContract(cell) && !pay.held(cell) && regime == Regime.IMPROVE
        ? rates[book.cellIndex(cell)][0]
        : given.rebatePerContract(cell, regime);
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
    // A stream's toArray would need twice the memory.
    DoubleBuffer numbers =
        DoubleBuffer.allocate(
            Stream.of(rates, gaps).flatMap(Arrays::stream).mapToInt(row -> row.length).sum());
    Stream.of(rates, gaps).flatMap(Arrays::stream).forEach(numbers::put);
    return numbers.array();
  }

  double sum() {
    return allNumbers().sum();
  }

  RateGrid times(double factor) {
    DoubleBinaryOperator scaled = (number, unused) -> factor * number;
    return new RateGrid(
        book, pay, given, zip(rates, rates, scaled), zip(gaps, gaps, scaled), false);
  }

  private DoubleStream allNumbers() {
    return Stream.of(rates, gaps).flatMap(Arrays::stream).flatMapToDouble(Arrays::stream);
  }

  /** A schedule of the same size from other {@link #numbers}. */
  RateGrid withNumbers(double[] numbers) {
    double[][] rows = new double[2 * rates.length][];
    int end = 0;
    for (int row = 0; row < rows.length; row++) {
      int start = end;
      end += (row < rates.length ? rates[row] : gaps[row - rates.length]).length;
      rows[row] = Arrays.copyOfRange(numbers, start, end);
    }
    return new RateGrid(
        book,
        pay,
        given,
        Arrays.copyOf(rows, rates.length),
        Arrays.copyOfRange(rows, rates.length, rows.length),
        false);
  }

  /** The higher rate and the wider gap of two schedules in short decimals. */
  RateGrid atLeast(RateGrid other) {
    return new RateGrid(
        book,
        pay,
        given,
        zip(rates, other.rates, Math::max),
        zip(gaps, other.gaps, Math::max),
        true);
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
