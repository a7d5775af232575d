package rebateadvisor.solver.design;

import rebateadvisor.solver.internal.occupancy.Occupancy;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.StationaryShares;

/**
 * What a schedule costs for one maker who responds to it, in money per hour. An estimate: her time
 * at each position comes from a seeded simulation, which is quick enough to choose tiers by. The
 * figures to report are those of {@code exchange.HourForecast}.
 *
 * @param rebatesPerHour what the exchange pays her
 * @param gapPerHour the improve rebate less the touch rebate: what rides on her keeping to target
 */
public record ScheduleCost(double rebatesPerHour, double gapPerHour) {

  public static ScheduleCost of(Design design) {
    return new PositionWalk(design, StationaryShares.of(design.model()), design.grid())
        .cost(design.schedule());
  }

  /** Of one price point per second. */
  static double moneyPerHour(Book book) {
    return Occupancy.HOUR_SECONDS * book.moneyPerPoint();
  }
}
