package rebateadvisor.solver.model;

import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * The generator Q of the joint spread chain. The diagonal follows from the rest.
 *
 * @param jumps kept in order of state, without those of rate zero
 */
public record SpreadJumps(SpreadStates states, List<Jump> jumps) implements SpreadDynamics {
  /** One off-diagonal entry, between states as {@link SpreadStates} numbers them. */
  public record Jump(int from, int to, double perSecond) {}

  public SpreadJumps {
    Set<Long> seen = new HashSet<>();
    int count = states.count();
    for (Jump jump : jumps) {
      Rules.between("a jump's first state", jump.from, 0, count - 1);
      Rules.between("a jump's second state", jump.to, 0, count - 1);
      boolean once = jump.from != jump.to && seen.add((long) jump.from * count + jump.to);
      if (!once || !(jump.perSecond >= 0 && Double.isFinite(jump.perSecond))) {
        String key =
            "the jump from " + states.label(jump.from, ",") + " to " + states.label(jump.to, ",");
        Rules.require(
            jump.from != jump.to,
            key,
            "be left out, as the diagonal follows from the rest",
            jump.perSecond);
        Rules.require(once, key, "be given once", "repeated");
        Rules.notNegative(key, jump.perSecond);
      }
    }
    jumps =
        jumps.stream()
            .filter(jump -> jump.perSecond > 0)
            .sorted(Comparator.comparingInt(Jump::from).thenComparingInt(Jump::to))
            .toList();
  }

  /** The rate per second at which each state is left. */
  public double[] exitRates() {
    double[] rates = new double[states.count()];
    for (Jump jump : jumps) {
      rates[jump.from] += jump.perSecond;
    }
    return rates;
  }
}
