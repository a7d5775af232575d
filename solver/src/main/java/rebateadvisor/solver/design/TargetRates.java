package rebateadvisor.solver.design;

import java.util.Arrays;
import java.util.stream.IntStream;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.RateOverride;
import rebateadvisor.solver.model.Regime;
import rebateadvisor.solver.scheme.RiskGrid;
import rebateadvisor.solver.scheme.Schedule;

/**
 * What step (a) pays for quoting on target, in either regime: the rate of the spread, or of an
 * override.
 */
final class TargetRates implements Schedule {
  private final Book book;
  private final double[] bySpread;

  /** By cell and node; empty where no override covers the cell. */
  private final double[][] overridden;

  TargetRates(Book book, RiskGrid grid) {
    this.book = book;
    bySpread = book.rebate().targetRates().stream().mapToDouble(rate -> rate).toArray();
    overridden = new double[book.cellCount()][0];
    for (RateOverride override : book.rebate().kind().overrides()) {
      override.requireAmong(book.options());
      int[] nodes =
          IntStream.range(0, grid.nodes())
              .filter(node -> override.delta().contains(grid.delta(node)))
              .toArray();
      for (Cell cell : book.cells()) {
        if (override.covers(book.options().get(cell.option()))
            && (override.side() == null || override.side() == cell.side())) {
          int index = book.cellIndex(cell);
          if (overridden[index].length == 0) {
            overridden[index] = new double[grid.nodes()];
            Arrays.fill(overridden[index], book.rebate().targetRate(cell.spreadTicks()));
          }
          for (int node : nodes) {
            overridden[index][node] = override.targetRates().get(cell.spreadTicks() - 1);
          }
        }
      }
    }
  }

  @Override
  public double rebatePerSecond(Cell cell, int node, Regime regime) {
    double[] rates = overridden[book.cellIndex(cell)];
    return rates.length == 0 ? bySpread[cell.spreadTicks() - 1] : rates[node];
  }
}
