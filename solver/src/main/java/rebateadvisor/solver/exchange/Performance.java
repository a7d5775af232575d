package rebateadvisor.solver.exchange;

import rebateadvisor.solver.design.Design;
import rebateadvisor.solver.design.Policy;
import rebateadvisor.solver.internal.occupancy.Market;
import rebateadvisor.solver.internal.occupancy.Moves;
import rebateadvisor.solver.internal.occupancy.Occupancy;

/**
 * What the exchange can expect from one maker under a schedule. Money is in the units of {@link
 * Book#multiplier}.
 *
 * @param rebatesPerSecond money paid to her, less any charged
 * @param feesPerSecond money that her limit orders' fills bring in, at ε + ε̃ each
 * @param fillsPerSecond lots, over all options and sides
 * @param improvingShare of all time, from 0 to 1, averaged over options and sides
 * @param quotedSpreadTicks the ambient spread less a tick for each side that she improves, averaged
 *     over options
 */
public record Performance(
    double rebatesPerSecond,
    double feesPerSecond,
    double fillsPerSecond,
    double improvingShare,
    double quotedSpreadTicks) {

  /**
   * Over an hour that she starts flat, responding to the design's schedule as live advice says. For
   * any other schedule, pass the result of {@link RebateDesigner#verify}.
   */
  public static Performance of(Design design) {
    return of(occupancy(design));
  }

  static Occupancy occupancy(Design design) {
    Market market = new Market(design.model(), design.grid());
    Policy policy = design.policy();
    return new Occupancy(new Moves(market, design.schedule(), policy::regime, policy::hedgeLots));
  }

  static Performance of(Occupancy hour) {
    Moves moves = hour.moves;
    return of(
        moves.market,
        hour.mean(moves.rebates),
        hour.mean(moves.totalFillRates),
        hour.mean(moves.sidesImproved));
  }

  /** From means over time of the rebates in price points, the fills and the sides improved. */
  static Performance of(Market market, double rebates, double fills, double sidesImproved) {
    int options = market.book.options().size();
    return new Performance(
        rebates * market.moneyPerPoint,
        fills * market.feePerFill * market.moneyPerPoint,
        fills,
        sidesImproved / (2 * options),
        market.ambientSpreadTicks() - sidesImproved / options);
  }
}
