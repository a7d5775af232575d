package rebateadvisor.solver.calibration;

import java.util.List;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.Regime;

/** The part of the {@link Counts} that comes from the makers' own quotes and fills. */
public final class MakerCounts {
  private final Book book;
  private final double[] fills;
  private final double[] exposureNanos;
  private final double[] uses = new double[FillUse.values().length];

  /** Over the times at which makers were filled: the sum of their fills, and of its squares. */
  private final double[] clusters = new double[2];

  private final MarkoutCounts markouts;

  MakerCounts(Book book) {
    this.book = book;
    markouts = new MarkoutCounts(book);
    fills = new double[book.cellCount() * 2];
    exposureNanos = new double[fills.length];
  }

  /** Eq. 52, summed over the makers. A fill under a lot counts as its part of one. */
  public double fills(Cell cell, Regime regime) {
    return fills[Counts.slot(book.cellIndex(cell), regime)];
  }

  public double fills(FillUse use) {
    return uses[use.ordinal()];
  }

  /** Eq. 53, summed over the makers while they reported fills. */
  public double seconds(Cell cell, Regime regime) {
    return exposureNanos[Counts.slot(book.cellIndex(cell), regime)] / Counts.NANOS_PER_SECOND;
  }

  /** The variance of the fills over their mean: above 1 if one trade fills several makers. */
  public double dispersion() {
    return clusters[0] > 0 ? Math.max(1, clusters[1] / clusters[0]) : 1;
  }

  public MarkoutCounts markouts() {
    return markouts;
  }

  boolean hasRate(Cell cell, Regime regime, int minFills) {
    return fills(cell, regime) >= minFills && seconds(cell, regime) > 0;
  }

  void addExposure(int slot, double nanos) {
    exposureNanos[slot] += nanos;
  }

  void addFills(int slot, double count) {
    fills[slot] += count;
    addUse(FillUse.USED, count);
  }

  void addUse(FillUse use, double count) {
    uses[use.ordinal()] += count;
  }

  void addCluster(double count, double squares) {
    clusters[0] += count;
    clusters[1] += squares;
  }

  List<double[]> tables() {
    return List.of(fills, exposureNanos, uses, clusters);
  }
}
