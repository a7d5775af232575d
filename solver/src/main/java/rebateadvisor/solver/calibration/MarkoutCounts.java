package rebateadvisor.solver.calibration;

import java.util.Arrays;
import java.util.List;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.Regime;
import rebateadvisor.solver.model.Side;

/**
 * Sums over the fills that were marked. A fill's <i>mark-out</i> is what it lost to the move of the
 * mid that followed, in price points. All are 0 in a book without a requote time.
 */
public final class MarkoutCounts {
  private final Book book;
  private final double[] fills;
  private final double[] sums;
  private final double[] squares;

  MarkoutCounts(Book book) {
    this.book = book;
    fills = new double[book.requoteSeconds() == null ? 0 : 2 * book.cellCount()];
    sums = new double[fills.length];
    squares = new double[fills.length];
  }

  public double fills(Cell cell, Regime regime) {
    return at(fills, cell, regime);
  }

  public double sum(Cell cell, Regime regime) {
    return at(sums, cell, regime);
  }

  /** Over both sides, whose difference changes sign from day to day. */
  public double fillsOfBothSides(Cell cell, Regime regime) {
    return bothSides(fills, cell, regime);
  }

  double sumOfBothSides(Cell cell, Regime regime) {
    return bothSides(sums, cell, regime);
  }

  /** Over all the option's cells and both regimes, as are the next three. */
  double fills(int option) {
    return ofOption(fills, option);
  }

  double sum(int option) {
    return ofOption(sums, option);
  }

  /** 0 with no fills. */
  double mean(int option) {
    return fills(option) > 0 ? sum(option) / fills(option) : 0;
  }

  /** Of one fill's mark-out; 0 with fewer than two. */
  public double variance(int option) {
    return fills(option) < 2
        ? 0
        : Math.max(0, ofOption(squares, option) - sum(option) * mean(option)) / (fills(option) - 1);
  }

  void add(int slot, double lots, double markout) {
    fills[slot] += lots;
    sums[slot] += lots * markout;
    squares[slot] += lots * markout * markout;
  }

  /**
   * Empty tables take no room when stored, so a book without mark-outs is stored as it always was.
   */
  List<double[]> tables() {
    return List.of(fills, sums, squares);
  }

  private double at(double[] table, Cell cell, Regime regime) {
    return table.length == 0 ? 0 : table[Counts.slot(book.cellIndex(cell), regime)];
  }

  private double bothSides(double[] table, Cell cell, Regime regime) {
    return at(table, new Cell(cell.option(), Side.BID, cell.spreadTicks()), regime)
        + at(table, new Cell(cell.option(), Side.ASK, cell.spreadTicks()), regime);
  }

  private double ofOption(double[] table, int option) {
    int slots = table.length / book.options().size();
    return Arrays.stream(table, option * slots, (option + 1) * slots).sum();
  }
}
