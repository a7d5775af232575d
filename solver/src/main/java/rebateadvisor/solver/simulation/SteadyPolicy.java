package rebateadvisor.solver.simulation;

import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.Regime;

/** Another policy's first period, kept up for a given time. */
record SteadyPolicy(MakerPolicy policy, double seconds) implements MakerPolicy {
  @Override
  public int periods() {
    return 2;
  }

  @Override
  public double endSeconds(int period) {
    return seconds;
  }

  @Override
  public Regime regime(int period, int state, Cell cell, int node) {
    return policy.regime(0, state, cell, node);
  }

  @Override
  public int[] hedgeLots(int period, int state, int node) {
    return policy.hedgeLots(0, state, node);
  }
}
