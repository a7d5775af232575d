package rebateadvisor.solver.model;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/**
 * Solves πQ = 0. The chain restarts at a negligible rate, which gives a reducible one a single
 * answer too.
 */
final class BalanceEquations {
  private static final int MAX_DENSE_STATES = 2048;
  private static final double RESTART_FRACTION = 1e-14;
  private static final int MAX_SWEEPS = 5000;
  private static final double SWEEP_TOLERANCE = 1e-12;

  private final List<SpreadJumps.Jump> jumps;
  private final double[] exitRates;
  private final double[] start;
  private final double restartRate;

  BalanceEquations(SpreadJumps chain) {
    jumps = chain.jumps();
    exitRates = chain.exitRates();
    start =
        normalised(
            Arrays.stream(exitRates)
                .map(rate -> rate > 0 || chain.jumps().isEmpty() ? 1 : 0)
                .toArray());
    double slowest = jumps.stream().mapToDouble(SpreadJumps.Jump::perSecond).min().orElse(1);
    restartRate = RESTART_FRACTION * Math.max(slowest, 1e-100);
  }

  double[] solve() {
    return start.length <= MAX_DENSE_STATES ? eliminate() : sweep();
  }

  /** Grassmann-Taksar-Heyman elimination never subtracts, so stiffness costs it no accuracy. */
  private double[] eliminate() {
    int count = start.length;
    // Index 0 is a state through which restarts pass, which keeps the other rows sparse.
    double[][] rates = new double[count + 1][count + 1];
    for (int state = 0; state < count; state++) {
      rates[0][state + 1] = start[state];
      rates[state + 1][0] = restartRate;
    }
    for (SpreadJumps.Jump jump : jumps) {
      rates[jump.from() + 1][jump.to() + 1] = jump.perSecond();
    }
    for (int last = count; last > 0; last--) {
      double[] leaving = rates[last];
      double exitRate = Arrays.stream(leaving, 0, last).sum();
      for (int from = 0; from < last; from++) {
        double[] row = rates[from];
        row[last] /= exitRate;
        double through = row[last];
        if (through > 0) {
          for (int to = 0; to < last; to++) {
            row[to] += through * leaving[to];
          }
        }
      }
    }
    double[] weights = new double[count + 1];
    weights[0] = restartRate;
    for (int from = 0; from < count; from++) {
      for (int to = from + 1; to <= count; to++) {
        weights[to] += weights[from] * rates[from][to];
      }
    }
    return normalised(Arrays.copyOfRange(weights, 1, count + 1));
  }

  /** Iterates on the flow through each state, where a fast state is no harder than a slow one. */
  private double[] sweep() {
    double[] flows = start;
    double change = 1;
    for (int sweep = 0; sweep < MAX_SWEEPS && change > SWEEP_TOLERANCE; sweep++) {
      double[] next = new double[flows.length];
      // Half of the flow stays put, or a periodic chain would never settle.
      Arrays.setAll(next, stayingIn(flows));
      for (SpreadJumps.Jump jump : jumps) {
        next[jump.to()] += flows[jump.from()] / 2 * jump.perSecond() / exitRates[jump.from()];
      }
      change = 0;
      for (int state = 0; state < next.length; state++) {
        change += Math.abs(next[state] - flows[state]);
      }
      flows = next;
    }
    double[] shares = new double[flows.length];
    for (int state = 0; state < shares.length; state++) {
      shares[state] = flows[state] / (exitRates[state] + restartRate);
    }
    return normalised(shares);
  }

  private IntToDoubleFunction stayingIn(double[] flows) {
    return state -> exitRates[state] > 0 ? flows[state] / 2 : flows[state];
  }

  private static double[] normalised(double[] weights) {
    double sum = Arrays.stream(weights).sum();
    return Arrays.stream(weights).map(weight -> weight / sum).toArray();
  }
}
