package rebateadvisor.solver.design;

import java.util.List;
import java.util.Map;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.Regime;
import rebateadvisor.solver.model.StationaryShares;
import rebateadvisor.solver.scheme.RiskGrid;
import rebateadvisor.solver.scheme.Schedule;

/**
 * What an old schedule costs if a new design's model is true, in money per hour for one maker.
 *
 * <p>A schedule holds her on target by its <i>gap</i>, the improve rebate less the touch rebate.
 *
 * @param deviationGainPerHour the most that she gains by leaving the target where the old gap is
 *     wrong for it
 * @param overpaidPerHour the old gap beyond the new one
 * @param rebatesPerHour what the exchange pays a maker who is on target, for scale
 */
public record ScheduleLoss(
    double deviationGainPerHour, double overpaidPerHour, double rebatesPerHour) {
  private static final double SECONDS_PER_HOUR = 3600;

  /**
   * Weights each row by the share of time at its spread and at her position.
   *
   * @param oldBook with the design's options and spread levels, but perhaps other Greeks
   * @param oldSchedule by the nodes of the old book's grid
   */
  public static ScheduleLoss of(Book oldBook, Schedule oldSchedule, Design design) {
    Book book = design.model().book();
    if (oldBook.options().size() != book.options().size()
        || oldBook.spreadLevels() != book.spreadLevels()) {
      throw new IllegalArgumentException(
          "schedules of different options or spread levels cannot be compared");
    }
    StationaryShares shares = StationaryShares.of(design.model());
    RiskGrid oldGrid = RiskGrid.of(oldBook);
    double money = SECONDS_PER_HOUR * book.lotSize() * book.multiplier().doubleValue();
    List<Cell> cells = book.cells();
    double gain = 0;
    double overpaid = 0;
    double paid = 0;
    for (Map.Entry<PositionWalk.Place, Double> stay :
        new PositionWalk(design, shares, oldGrid).shares().entrySet()) {
      PositionWalk.Place place = stay.getKey();
      for (Cell cell : cells) {
        if (design.grid().after(place.node(), cell.option(), cell.side()) < 0) {
          continue;
        }
        double weight = money * stay.getValue() * shares.share(cell.option(), cell.spreadTicks());
        paid += weight * Math.abs(book.rebate().targetRate(cell.spreadTicks()));
        RebateRow row = design.row(cell, place.node());
        if (row == null) {
          continue;
        }
        boolean wasOpen = oldGrid.after(place.oldNode(), cell.option(), cell.side()) >= 0;
        double oldGap = wasOpen ? gap(oldSchedule, cell, place.oldNode()) : 0;
        if (row.target() == Regime.IMPROVE) {
          gain += weight * Math.max(0, row.mfr() - oldGap);
          overpaid += weight * Math.max(0, oldGap - gap(design.schedule(), cell, place.node()));
        } else {
          // What she gains under an infeasible target, no schedule can take away.
          gain += weight * (Math.max(0, row.mfr() + oldGap) - Math.max(0, row.mfr()));
        }
      }
    }
    return new ScheduleLoss(gain, overpaid, paid);
  }

  public double totalPerHour() {
    return deviationGainPerHour + overpaidPerHour;
  }

  private static double gap(Schedule schedule, Cell cell, int node) {
    return schedule.rebatePerSecond(cell, node, Regime.IMPROVE)
        - schedule.rebatePerSecond(cell, node, Regime.TOUCH);
  }
}
