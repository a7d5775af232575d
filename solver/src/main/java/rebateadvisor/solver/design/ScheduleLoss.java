package rebateadvisor.solver.design;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.Regime;
import rebateadvisor.solver.model.ScheduleKind;
import rebateadvisor.solver.model.StationaryShares;
import rebateadvisor.solver.scheme.RiskGrid;
import rebateadvisor.solver.scheme.Schedule;

/**
 * What an old schedule costs if a new design's model is true, in money per hour for one maker.
 *
 * <p>A schedule holds her on target by its <i>gap</i>, the improve rebate less the touch rebate.
 * Outside a band nothing is asked of her, so she cannot deviate there. A rate per contract counts
 * as what it pays at the new fill rates, and is judged where it is set: while she is flat.
 *
 * @param deviationGainPerHour the most that she gains by leaving the target where the old gap is
 *     wrong for it, or by pulling her quote if she may. If the schedule is payable, on a day as bad
 *     as its line confidence allows for
 * @param overpaidPerHour the old gap beyond the new one, or the old rebate if that is more
 * @param rebatesPerHour what the exchange pays a maker who is on target, for scale
 */
public record ScheduleLoss(
    double deviationGainPerHour, double overpaidPerHour, double rebatesPerHour) {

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
    ScheduleKind kind = book.rebate().kind();
    StationaryShares shares = StationaryShares.of(design.model());
    RiskGrid oldGrid = RiskGrid.of(oldBook);
    double money = ScheduleCost.moneyPerHour(book);
    List<Cell> cells = book.cells();
    Schedule old = oldSchedule.meanIn(design.model());
    Schedule fresh = design.schedule().meanIn(design.model());
    double gain = 0;
    double overpaid = 0;
    double paid = 0;
    double[] netByCell = new double[cells.size()];
    for (Map.Entry<PositionWalk.Place, Double> stay :
        new PositionWalk(design, shares, oldGrid).shares().entrySet()) {
      for (Cell cell : cells) {
        boolean perContract = design.bounds().pay().perContract(cell);
        int node = perContract ? design.grid().flatNode() : stay.getKey().node();
        int oldNode = perContract ? oldGrid.flatNode() : stay.getKey().oldNode();
        RebateRow row = design.anyRow(cell, node);
        if (row == null) {
          continue;
        }
        double weight = money * stay.getValue() * shares.share(cell);
        double rebate = fresh.rebatePerSecond(cell, node, row.target());
        paid += weight * Math.abs(rebate);
        if (row.free()) {
          continue;
        }
        boolean wasOpen = oldGrid.after(oldNode, cell.option(), cell.side()) >= 0;
        double oldGap = wasOpen ? old.gapPerSecond(cell, oldNode) : 0;
        double deviation =
            cell.spreadTicks() == 1
                ? 0
                : switchingGain(row.target(), design.bounds().mfr(cell, node), oldGap);
        double excess =
            row.target() == Regime.IMPROVE ? oldGap - fresh.gapPerSecond(cell, node) : 0;
        if (kind.raisesRates()) {
          double surplus =
              (wasOpen ? old.rebatePerSecond(cell, oldNode, row.target()) : 0) - rebate;
          // The two can be one raise counted twice, so only the larger counts each way.
          excess = Math.max(0, Math.max(excess, surplus)) + Math.min(0, Math.min(excess, surplus));
          deviation =
              kind.freeToQuote() ? Math.max(deviation, -(row.quotingGain() + surplus)) : deviation;
        }
        gain += weight * deviation;
        overpaid += weight * Math.max(0, excess);
        netByCell[book.cellIndex(cell)] += weight * excess;
      }
    }
    if (kind.isShort()) {
      // Moving an edge overpays on one side of it and saves on the other.
      overpaid = Arrays.stream(netByCell).map(net -> Math.max(0, net)).sum();
    }
    if (design.lineConfidence() != null) {
      // Else an allowance would be cut in each calm spell, and not restored until it was all used
      // up.
      gain = Math.max(gain, Arrays.stream(netByCell).map(net -> Math.max(0, -net)).sum());
    }
    return new ScheduleLoss(gain, overpaid, paid);
  }

  public double totalPerHour() {
    return deviationGainPerHour + overpaidPerHour;
  }

  private static double switchingGain(Regime target, double mfr, double oldGap) {
    // What she gains under an infeasible target, no schedule can take away.
    return target == Regime.IMPROVE
        ? Math.max(0, mfr - oldGap)
        : Math.max(0, mfr + oldGap) - Math.max(0, mfr);
  }
}
