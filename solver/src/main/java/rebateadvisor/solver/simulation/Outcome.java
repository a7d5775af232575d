package rebateadvisor.solver.simulation;

/**
 * What happened to one maker over a path, or over a stretch of recorded time. Money is in price
 * points for each model unit. Outcomes add up.
 *
 * @param optionSeconds time summed over the options that had a market
 * @param spreadTickSeconds the ambient spread, integrated over that time
 * @param improvingSeconds time inside the best price, summed over options and sides
 * @param absentSeconds likewise, with no quote
 * @param marketOrders baskets; {@code lotsTaken} counts what was in them
 * @param takeFees the two fees of Eq. 4, without the half spread
 * @param pnl Eq. 10: cash, rebates and positions at the mid
 * @param priceMoves the part of {@code pnl} that came from moves of the mids
 * @param penalties those of Eq. 11
 */
public record Outcome(
    double seconds,
    double optionSeconds,
    double spreadTickSeconds,
    double improvingSeconds,
    double absentSeconds,
    long fills,
    long marketOrders,
    long lotsTaken,
    double takeFees,
    double rebates,
    double pnl,
    double priceMoves,
    double squaredDeltaSeconds,
    double squaredVegaSeconds,
    double penalties) {

  /** Eq. 11 without the moves of the mids, which in the model add noise and no mean. */
  public double objective() {
    return pnl - priceMoves - penalties;
  }

  public Outcome plus(Outcome other) {
    return new Outcome(
        seconds + other.seconds,
        optionSeconds + other.optionSeconds,
        spreadTickSeconds + other.spreadTickSeconds,
        improvingSeconds + other.improvingSeconds,
        absentSeconds + other.absentSeconds,
        fills + other.fills,
        marketOrders + other.marketOrders,
        lotsTaken + other.lotsTaken,
        takeFees + other.takeFees,
        rebates + other.rebates,
        pnl + other.pnl,
        priceMoves + other.priceMoves,
        squaredDeltaSeconds + other.squaredDeltaSeconds,
        squaredVegaSeconds + other.squaredVegaSeconds,
        penalties + other.penalties);
  }

  /** A sum over makers who were in one market, whose time counts once. */
  Outcome during(Outcome one, double anyImprovingSeconds, double allAbsentSeconds) {
    return new Outcome(
        one.seconds,
        one.optionSeconds,
        one.spreadTickSeconds,
        anyImprovingSeconds,
        allAbsentSeconds,
        fills,
        marketOrders,
        lotsTaken,
        takeFees,
        rebates,
        pnl,
        priceMoves,
        squaredDeltaSeconds,
        squaredVegaSeconds,
        penalties);
  }
}
