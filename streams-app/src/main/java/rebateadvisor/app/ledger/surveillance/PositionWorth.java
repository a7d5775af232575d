package rebateadvisor.app.ledger.surveillance;

import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import rebateadvisor.app.models.catalog.ServedBook;
import rebateadvisor.precompute.tables.TableReader;
import rebateadvisor.precompute.tables.Tables;
import rebateadvisor.solver.design.RebateRow;
import rebateadvisor.solver.model.Cell;

/**
 * Says whether a position pays more than being flat, over the spreads in the long run, and whether
 * it is to be hedged at the most common ones.
 */
public final class PositionWorth {
  private static final double RATE_TOLERANCE = 1e-9;

  private final ServedBook served;
  private final TableReader reader;
  private final Map<Integer, HedgeSigns.Worth> byNode = new HashMap<>();
  private final double flatRate;

  public PositionWorth(Tables tables, ServedBook served) {
    this.served = served;
    reader = tables.newReader();
    flatRate = meanRate(tables.grid().place(new double[served.symbols().size()]).node());
  }

  public HedgeSigns.Worth of(int node) {
    return byNode.computeIfAbsent(node, this::judge);
  }

  private HedgeSigns.Worth judge(int node) {
    if (meanRate(node) <= flatRate * (1 + RATE_TOLERANCE)) {
      return HedgeSigns.Worth.NO_MORE_THAN_FLAT;
    }
    int options = served.symbols().size();
    reader.at(IntStream.range(0, options).map(served::commonSpreadTicks).toArray(), node);
    return IntStream.range(0, options).anyMatch(option -> reader.hedgeLots(option) != 0)
        ? HedgeSigns.Worth.MORE_BUT_TO_BE_HEDGED
        : HedgeSigns.Worth.MORE_THAN_FLAT;
  }

  private double meanRate(int node) {
    double sum = 0;
    for (Cell cell : served.book().cells()) {
      RebateRow row = reader.anyRow(cell, node);
      sum +=
          row == null
              ? 0
              : served.spreadShare(cell) * Math.max(row.improveRebate(), row.touchRebate());
    }
    return sum;
  }
}
