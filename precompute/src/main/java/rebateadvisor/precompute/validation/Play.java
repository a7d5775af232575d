package rebateadvisor.precompute.validation;

import java.util.EnumMap;
import java.util.Map;
import rebateadvisor.solver.design.Design;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.Labelled;
import rebateadvisor.solver.model.Regime;
import rebateadvisor.solver.scheme.Schedule;
import rebateadvisor.solver.simulation.MakerPolicy;
import rebateadvisor.solver.simulation.OptimalPolicy;

/** How an imagined maker behaves. Each is paid by the designed schedule for what she does. */
public enum Play implements Labelled {
  /** She follows the advice. */
  FOLLOW,
  /** She always quotes at the best price, and hedges as advised. */
  TOUCH,
  /** She does what would be best with no rebates. */
  UNPAID;

  static Map<Play, MakerPolicy> policies(Design design, int threads) {
    MakerPolicy advised =
        OptimalPolicy.rolling(design.problem(), design.schedule(), design.time(), threads);
    Map<Play, MakerPolicy> policies = new EnumMap<>(Play.class);
    policies.put(FOLLOW, advised);
    policies.put(TOUCH, atTheTouch(advised));
    policies.put(
        UNPAID, OptimalPolicy.rolling(design.problem(), Schedule.UNPAID, design.time(), threads));
    return policies;
  }

  /** {@link #TOUCH}, for a maker who is given this advice. */
  public static MakerPolicy atTheTouch(MakerPolicy advised) {
    return new AtTheTouch(advised);
  }

  private record AtTheTouch(MakerPolicy advised) implements MakerPolicy {
    @Override
    public int periods() {
      return advised.periods();
    }

    @Override
    public double endSeconds(int period) {
      return advised.endSeconds(period);
    }

    @Override
    public Regime regime(int period, int state, Cell cell, int node) {
      return Regime.TOUCH;
    }

    @Override
    public int[] hedgeLots(int period, int state, int node) {
      return advised.hedgeLots(period, state, node);
    }
  }
}
