package rebateadvisor.solver.simulation;

import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.Regime;

/**
 * What a maker does over one horizon, constant within each of a few periods. States and nodes are
 * the solver's. Must be safe to share between threads.
 */
public interface MakerPolicy {
  int periods();

  /** Seconds from the start. The last period is the horizon itself, and has no length. */
  double endSeconds(int period);

  Regime regime(int period, int state, Cell cell, int node);

  /** What she can do of it: a one-tick spread cannot be improved. */
  default Regime allowedRegime(int period, int state, Cell cell, int node) {
    Regime wanted = regime(period, state, cell, node);
    return wanted == Regime.IMPROVE && cell.spreadTicks() == 1 ? Regime.TOUCH : wanted;
  }

  /** Her market order in lots by option, all zero for none. The array is the caller's. */
  int[] hedgeLots(int period, int state, int node);
}
