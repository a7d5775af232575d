package rebateadvisor.solver.simulation;

import rebateadvisor.solver.model.Regime;

/** A maker's quotes at one moment, summed over options and sides. */
final class Stance {
  double sides;
  double spreadTicks;
  double improving;
  double absent;
  double rebatePerSecond;

  /** Adds one side, which counts for {@code share} of the time. */
  void add(double share, int ambientTicks, Regime regime, double rebate) {
    sides += share;
    spreadTicks += share * ambientTicks;
    improving += regime == Regime.IMPROVE ? share : 0;
    absent += regime == Regime.STAND_ASIDE ? share : 0;
    rebatePerSecond += share * rebate;
  }
}
