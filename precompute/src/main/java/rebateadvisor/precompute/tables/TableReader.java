package rebateadvisor.precompute.tables;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import rebateadvisor.solver.design.RebateRow;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.Regime;
import rebateadvisor.solver.model.Side;
import rebateadvisor.solver.scheme.RiskGrid;

/**
 * Looks up advice: call {@link #at}, then ask about any option. For one thread, and only while the
 * tables are open. Only the methods that return a row allocate.
 *
 * <p>Rebates are in price points, per second unless the name says otherwise. At one tick both are
 * the same, on a closed side both are 0, and in either case the LUB and MFR are NaN.
 */
public final class TableReader {
  private final TableLayout layout;
  private final RiskGrid grid;
  private final RebateRow oneTickRow;
  private final ScheduleRows schedule;
  private final RowMap policy;
  private final ScheduleEntry entry = new ScheduleEntry();

  private final int[] spreadTicks;
  private int node = -1;

  /** The row that {@link #entry} holds. */
  private long entryRow = -1;

  /** The option whose policy row and regimes are at hand. */
  private int policyOption = -1;

  private long policyRow;
  private int regimes;

  TableReader(Tables tables) {
    layout = tables.layout();
    grid = tables.grid();
    double rate = tables.model().book().rebate().targetRate(1);
    oneTickRow =
        new RebateRow(Regime.TOUCH, Double.NaN, Double.NaN, rate, rate, true, true, Double.NaN);
    schedule = tables.schedule();
    policy = tables.map(Part.POLICY);
    spreadTicks = new int[layout.options()];
  }

  /**
   * Moves to a state of the market and of the maker.
   *
   * @param spreadTicksByOption each from 1 to the book's spread levels; copied
   * @param node a node of {@link Tables#grid}
   */
  public void at(int[] spreadTicksByOption, int node) {
    if (spreadTicksByOption.length != spreadTicks.length) {
      throw new IllegalArgumentException(
          spreadTicksByOption.length + " spreads for " + spreadTicks.length + " options");
    }
    for (int ticks : spreadTicksByOption) {
      Objects.checkIndex(ticks - 1, layout.levels());
    }
    this.node = Objects.checkIndex(node, layout.nodes());
    policyOption = -1;
    System.arraycopy(spreadTicksByOption, 0, spreadTicks, 0, spreadTicks.length);
  }

  /** The maker's best response under the schedule. */
  public Regime regime(int option, Side side) {
    return PolicyEntry.regime(regimes(option), side);
  }

  /** Her best response with no rebates at all. */
  public Regime unpaidRegime(int option, Side side) {
    return PolicyEntry.unpaidRegime(regimes(option), side);
  }

  /** Lots of this option in her market order: positive to buy, negative to sell. */
  public int hedgeLots(int option) {
    movePolicyTo(option);
    return PolicyEntry.hedgeLots(policy, policyRow, option);
  }

  public double improveRebate(int option, Side side) {
    return unscheduled(option) ? oneTickRebate(option, side) : schedule(option, side).improveRebate;
  }

  public double touchRebate(int option, Side side) {
    return unscheduled(option) ? oneTickRebate(option, side) : schedule(option, side).touchRebate;
  }

  /** Paid on the fills of an improving quote, at any position, even one that closes the side. */
  public double improvePerContract(int option, Side side) {
    return unscheduled(option) ? 0 : schedule(option, side).improvePerContract;
  }

  public double touchPerContract(int option, Side side) {
    return unscheduled(option) ? 0 : schedule(option, side).touchPerContract;
  }

  public double lub(int option, Side side) {
    return unscheduled(option) ? Double.NaN : schedule(option, side).lub;
  }

  public double mfr(int option, Side side) {
    return unscheduled(option) ? Double.NaN : schedule(option, side).mfr;
  }

  /**
   * What the exchange wants. On a closed side, or where she is {@link #free}, it is what she does.
   */
  public Regime target(int option, Side side) {
    return unscheduled(option) || free(option, side)
        ? regime(option, side)
        : schedule(option, side).target();
  }

  /** Whether the side is open and she is outside the band, where nothing is asked of her. */
  public boolean free(int option, Side side) {
    return !unscheduled(option) && schedule(option, side).free();
  }

  /** Whether her best response is the target at all times and whatever the other spreads. */
  public boolean verified(int option, Side side) {
    return unscheduled(option) || schedule(option, side).verified();
  }

  /** Any schedule row, wherever the reader is; null at one tick or on a closed side. */
  public @Nullable RebateRow row(Cell cell, int node) {
    return cell.spreadTicks() == 1 ? null : anyRow(cell, node);
  }

  /** As {@link #row}, but at one tick too. There the paper's kind stores no quoting gain: NaN. */
  public @Nullable RebateRow anyRow(Cell cell, int node) {
    if (!layout.schedules(cell.spreadTicks())) {
      return grid.after(node, cell.option(), cell.side()) < 0 ? null : oneTickRow;
    }
    return read(cell.option(), cell.side(), cell.spreadTicks(), node).toRow();
  }

  private double oneTickRebate(int option, Side side) {
    return regime(option, side) == Regime.STAND_ASIDE ? 0 : oneTickRow.touchRebate();
  }

  private boolean unscheduled(int option) {
    return !layout.schedules(spreadTicks[option]);
  }

  private int regimes(int option) {
    movePolicyTo(option);
    return regimes;
  }

  private void movePolicyTo(int option) {
    if (option != policyOption) {
      policyRow = layout.row(layout.slot(spreadTicks, option), node);
      regimes = PolicyEntry.regimes(policy, policyRow, option);
      policyOption = option;
    }
  }

  private ScheduleEntry schedule(int option, Side side) {
    return read(option, side, spreadTicks[option], node);
  }

  private ScheduleEntry read(int option, Side side, int ticks, int atNode) {
    int cell = layout.scheduledCell(option, side, ticks);
    long row = layout.row(cell, atNode);
    if (row != entryRow) {
      entryRow = -1;
      schedule.read(cell, atNode, entry);
      entryRow = row;
    }
    return entry;
  }
}
