package rebateadvisor.precompute.tables;

import java.util.Arrays;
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
 * <p>Rebates are in price points per second. At one tick both are the same, on a closed side both
 * are 0, and in either case the LUB and MFR are NaN.
 */
public final class TableReader {
  private final TableLayout layout;
  private final RiskGrid grid;
  private final RebateRow oneTickRow;
  private final RowMap.Cursor schedule;

  /** By an option's own spread, so that a whole chain needs one lookup for each spread. */
  private final RowMap.Cursor[] policyBySpread;

  private final int[] spreadTicks;
  private int node = -1;

  TableReader(Tables tables) {
    layout = tables.layout();
    grid = tables.grid();
    double rate = tables.model().book().rebate().targetRate(1);
    oneTickRow =
        new RebateRow(Regime.TOUCH, Double.NaN, Double.NaN, rate, rate, true, true, Double.NaN);
    schedule = tables.newCursor(Part.SCHEDULE);
    policyBySpread = new RowMap.Cursor[layout.levels()];
    Arrays.setAll(policyBySpread, unused -> tables.newCursor(Part.POLICY));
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
    System.arraycopy(spreadTicksByOption, 0, spreadTicks, 0, spreadTicks.length);
  }

  /** The maker's best response under the schedule. */
  public Regime regime(int option, Side side) {
    return PolicyEntry.regime(policy(option), option, side);
  }

  /** Her best response with no rebates at all. */
  public Regime unpaidRegime(int option, Side side) {
    return PolicyEntry.unpaidRegime(policy(option), option, side);
  }

  /** Lots of this option in her market order: positive to buy, negative to sell. */
  public int hedgeLots(int option) {
    return PolicyEntry.hedgeLots(policy(option), option);
  }

  public double improveRebate(int option, Side side) {
    return rebate(option, side, ScheduleEntry.IMPROVE_REBATE);
  }

  public double touchRebate(int option, Side side) {
    return rebate(option, side, ScheduleEntry.TOUCH_REBATE);
  }

  public double lub(int option, Side side) {
    return unscheduled(option) ? Double.NaN : schedule(option, side).getDouble(ScheduleEntry.LUB);
  }

  public double mfr(int option, Side side) {
    return unscheduled(option) ? Double.NaN : schedule(option, side).getDouble(ScheduleEntry.MFR);
  }

  /**
   * What the exchange wants. On a closed side, or where she is {@link #free}, it is what she does.
   */
  public Regime target(int option, Side side) {
    return unscheduled(option) || free(option, side)
        ? regime(option, side)
        : ScheduleEntry.target(schedule(option, side));
  }

  /** Whether the side is open and she is outside the band, where nothing is asked of her. */
  public boolean free(int option, Side side) {
    return !unscheduled(option) && ScheduleEntry.free(schedule(option, side));
  }

  /** Whether her best response is the target at all times and whatever the other spreads. */
  public boolean verified(int option, Side side) {
    return unscheduled(option) || ScheduleEntry.verified(schedule(option, side));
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
    return ScheduleEntry.get(
        schedule.moveTo(layout.scheduleRow(cell.option(), cell.side(), cell.spreadTicks(), node)));
  }

  private double rebate(int option, Side side, int field) {
    if (unscheduled(option)) {
      return regime(option, side) == Regime.STAND_ASIDE ? 0 : oneTickRow.touchRebate();
    }
    return schedule(option, side).getDouble(field);
  }

  private boolean unscheduled(int option) {
    return !layout.schedules(spreadTicks[option]);
  }

  private RowMap.Cursor policy(int option) {
    return policyBySpread[spreadTicks[option] - 1].moveTo(
        layout.row(layout.slot(spreadTicks, option), node));
  }

  private RowMap.Cursor schedule(int option, Side side) {
    return schedule.moveTo(layout.scheduleRow(option, side, spreadTicks[option], node));
  }
}
