package rebateadvisor.precompute.tables;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import rebateadvisor.solver.design.RebateRow;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.DeltaRange;
import rebateadvisor.solver.model.HeldRates;
import rebateadvisor.solver.model.InvalidInputException;
import rebateadvisor.solver.model.Rebate;
import rebateadvisor.solver.model.Regime;
import rebateadvisor.solver.scheme.RiskGrid;

/**
 * A line of the schedule as it would be published: one cell's rebates over a range of deltas.
 *
 * @param deltas open at the ends of the grid
 * @param target a regime's label, or {@code free} outside the band
 */
record ScheduleLine(Cell cell, DeltaRange deltas, String target, Rebate improve, Rebate touch) {

  /**
   * Joins neighbouring deltas that have the same rebates and, if {@code byTarget}, the same target.
   * A rate per contract is one line, with the target that she has while flat.
   *
   * @throws InvalidInputException if a rebate depends on vega
   */
  static List<ScheduleLine> of(Tables tables, boolean byTarget) {
    TableReader reader = tables.newReader();
    List<ScheduleLine> lines = new ArrayList<>();
    for (Cell cell : tables.model().book().cells()) {
      RebateRow flat = reader.anyRow(cell, tables.grid().flatNode());
      if (flat != null && tables.model().paysPerContract(cell.option())) {
        lines.add(line(cell, DeltaRange.ALL, flat));
      } else {
        addCell(lines, reader, tables.grid(), cell, byTarget);
      }
    }
    return lines;
  }

  /** A designed line pays in one way only, so the sum of its rates is that one. */
  HeldRates.Line held(@Nullable String profile) {
    return new HeldRates.Line(
        profile,
        cell.side(),
        cell.spreadTicks(),
        deltas,
        improve.perSecond() + improve.perContract(),
        touch.perSecond() + touch.perContract());
  }

  static String targetLabel(RebateRow row) {
    return row.free() ? "free" : row.target().label();
  }

  private static void addCell(
      List<ScheduleLine> lines, TableReader reader, RiskGrid grid, Cell cell, boolean byTarget) {
    RebateRow current = null;
    BigDecimal from = null;
    BigDecimal last = BigDecimal.ZERO;
    for (int node = 0; node < grid.nodes(); node++) {
      RebateRow row = reader.anyRow(cell, node);
      if (row == null) {
        continue;
      }
      if (current != null && !sameTerms(current, row, byTarget)) {
        if (last.compareTo(grid.delta(node)) == 0) {
          throw new InvalidInputException(
              "this schedule depends on vega as well as delta, so it has no short form; solve with"
                  + " rebate.tiers or rebate.constant, or export rebates");
        }
        lines.add(line(cell, new DeltaRange(from, last), current));
        from = grid.delta(node);
      }
      current = row;
      last = grid.delta(node);
    }
    if (current != null) {
      lines.add(line(cell, new DeltaRange(from, null), current));
    }
  }

  private static ScheduleLine line(Cell cell, DeltaRange deltas, RebateRow row) {
    return new ScheduleLine(
        cell, deltas, targetLabel(row), row.rebate(Regime.IMPROVE), row.rebate(Regime.TOUCH));
  }

  private static boolean sameTerms(RebateRow one, RebateRow other, boolean byTarget) {
    return (!byTarget || targetLabel(one).equals(targetLabel(other)))
        && one.improveRebate() == other.improveRebate()
        && one.touchRebate() == other.touchRebate();
  }
}
