package rebateadvisor.solver.design;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.HeldRates;
import rebateadvisor.solver.model.Option;
import rebateadvisor.solver.model.RateOverride;
import rebateadvisor.solver.model.Regime;
import rebateadvisor.solver.scheme.RiskGrid;
import rebateadvisor.solver.scheme.Schedule;

/**
 * What step (a) pays for quoting on target, in either regime: the rate of the spread, or of an
 * override. An option with held rates gets those, and one that is paid per contract nothing yet.
 */
final class TargetRates implements Schedule {
  private final Book book;
  private final double[] bySpread;

  /** By cell and node; empty where no override covers the cell. */
  private final double[][] overridden;

  private final PayKinds pay;

  /** By cell and node; empty unless the option has held rates. */
  private final HeldRates.@Nullable Line[][] held;

  TargetRates(Book book, RiskGrid grid, PayKinds pay) {
    this.pay = pay;
    held = new HeldRates.Line[book.cellCount()][0];
    for (Cell cell : book.cells()) {
      Option option = book.options().get(cell.option());
      HeldRates rates = option.listing().held();
      if (rates != null && !option.unpaidSpreads().contains(cell.spreadTicks())) {
        var lines = rates.at(cell.side(), cell.spreadTicks());
        held[book.cellIndex(cell)] =
            IntStream.range(0, pay.perContract(cell) ? 1 : grid.nodes())
                .mapToObj(node -> lines.apply(grid.delta(node)))
                .toArray(HeldRates.Line[]::new);
      }
    }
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
    if (!pay.designedPerSecond(cell)) {
      return pay.perContract(cell) ? 0 : heldRate(cell, node, regime);
    }
    double[] rates = overridden[book.cellIndex(cell)];
    return rates.length == 0 ? bySpread[cell.spreadTicks() - 1] : rates[node];
  }

  @Override
  public double rebatePerContract(Cell cell, Regime regime) {
    return pay.held(cell) && pay.perContract(cell) ? heldRate(cell, 0, regime) : 0;
  }

  private double heldRate(Cell cell, int node, Regime regime) {
    var lines = held[book.cellIndex(cell)];
    HeldRates.Line line = lines.length == 0 ? null : lines[node];
    return line == null ? 0 : regime == Regime.IMPROVE ? line.improve() : line.touch();
  }
}
