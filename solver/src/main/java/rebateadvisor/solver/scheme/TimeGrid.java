package rebateadvisor.solver.scheme;

import rebateadvisor.solver.model.Labelled;
import rebateadvisor.solver.model.Rules;

/** A time-stepping scheme and how many equal steps it cuts the horizon into. */
public record TimeGrid(Scheme scheme, int steps) {
  public TimeGrid {
    Rules.atLeast("time_steps", steps, 1);
  }

  /** How a step treats the jumps of the spreads. */
  public enum Scheme implements Labelled {
    /** Explicitly, as the paper does. The fastest jump limits the step. */
    ALGORITHM_1,
    /**
     * Implicitly, so that stiff jumps cost nothing more. The step next to the horizon is
     * subdivided.
     */
    IMEX
  }

  public TimeGrid doubled() {
    return new TimeGrid(scheme, 2 * steps);
  }
}
