package rebateadvisor.solver.design;

import java.util.List;
import java.util.Map;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.Regime;
import rebateadvisor.solver.model.StationaryShares;
import rebateadvisor.solver.scheme.Schedule;

/**
 * What a schedule costs for one maker who responds to it, in money per hour. An estimate: her time
 * at each position comes from a seeded simulation.
 *
 * @param rebatesPerHour what the exchange pays her
 * @param gapPerHour the improve rebate less the touch rebate: what rides on her keeping to target
 */
public record ScheduleCost(double rebatesPerHour, double gapPerHour) {
  private static final double SECONDS_PER_HOUR = 3600;

  public static ScheduleCost of(Design design) {
    Book book = design.model().book();
    StationaryShares spreads = StationaryShares.of(design.model());
    PositionWalk walk = new PositionWalk(design, spreads, design.grid());
    List<Cell> cells = book.cells();
    double rebates = 0;
    double gaps = 0;
    for (Map.Entry<PositionWalk.Place, Double> stay : walk.shares().entrySet()) {
      int node = stay.getKey().node();
      for (Cell cell : cells) {
        Regime regime = walk.regime(cell, node);
        if (regime != Regime.STAND_ASIDE) {
          double weight = stay.getValue() * spreads.share(cell.option(), cell.spreadTicks());
          rebates += weight * design.schedule().rebatePerSecond(cell, node, regime);
          gaps += weight * gap(design.schedule(), cell, node);
        }
      }
    }
    return new ScheduleCost(moneyPerHour(book) * rebates, moneyPerHour(book) * gaps);
  }

  /** Of one price point per second. */
  static double moneyPerHour(Book book) {
    return SECONDS_PER_HOUR * book.moneyPerPoint();
  }

  static double gap(Schedule schedule, Cell cell, int node) {
    return cell.spreadTicks() == 1
        ? 0
        : schedule.rebatePerSecond(cell, node, Regime.IMPROVE)
            - schedule.rebatePerSecond(cell, node, Regime.TOUCH);
  }
}
