package rebateadvisor.precompute.tables;

import rebateadvisor.solver.design.RebateRow;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.Rebate;
import rebateadvisor.solver.model.Regime;
import rebateadvisor.solver.scheme.RiskGrid;
import rebateadvisor.solver.scheme.Schedule;

/** The schedule that tables hold. For one thread, and only while the tables are open. */
public final class TableSchedule implements Schedule {
  private final TableReader reader;
  private final int flatNode;

  public TableSchedule(Tables tables) {
    reader = tables.newReader();
    flatNode = RiskGrid.of(tables.model().book()).flatNode();
  }

  @Override
  public double rebatePerSecond(Cell cell, int node, Regime regime) {
    return rebate(cell, node, regime).perSecond();
  }

  @Override
  public double rebatePerContract(Cell cell, Regime regime) {
    return rebate(cell, flatNode, regime).perContract();
  }

  /** Nothing on a closed side. */
  @Override
  public Rebate rebate(Cell cell, int node, Regime regime) {
    RebateRow row = reader.anyRow(cell, node);
    return row == null ? Rebate.NONE : row.rebate(regime);
  }
}
