package rebateadvisor.app.models.drift;

import rebateadvisor.precompute.tables.TableReader;
import rebateadvisor.precompute.tables.Tables;
import rebateadvisor.solver.design.RebateRow;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.Regime;
import rebateadvisor.solver.scheme.Schedule;

/** The schedule that tables hold. For one thread, and only while the tables are open. */
public final class TablesSchedule implements Schedule {
  private final TableReader reader;

  public TablesSchedule(Tables tables) {
    reader = tables.newReader();
  }

  @Override
  public double rebatePerSecond(Cell cell, int node, Regime regime) {
    RebateRow row = reader.anyRow(cell, node);
    if (row == null) {
      return 0;
    }
    return regime == Regime.IMPROVE ? row.improveRebate() : row.touchRebate();
  }
}
