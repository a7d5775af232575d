package rebateadvisor.solver.scheme;

import java.util.Arrays;

/** The passes of {@link TakeOperator} over a row of slots, remembering their choices. */
final class BasketSearch {
  /** Values closer than this share of their size are a tie, which goes to the fewest contracts. */
  private static final double TIE = 1e-12;

  private final TakeCosts costs;
  private final int state;
  private final short[][] lotsByPass;
  private double[] values;
  private int[] contracts;

  BasketSearch(TakeCosts costs, int state, int slots) {
    this.costs = costs;
    this.state = state;
    values = new double[slots + 2 * costs.margin];
    contracts = new int[values.length];
    lotsByPass = new short[costs.passes.size()][values.length];
  }

  static boolean exceeds(double value, double other) {
    return value - other > TIE * Math.abs(value);
  }

  /** No order may end anywhere until {@link #set} allows it. */
  void clear() {
    Arrays.fill(values, Double.NEGATIVE_INFINITY);
    Arrays.fill(contracts, 0);
  }

  void set(int slot, double value) {
    values[costs.margin + slot] = value;
  }

  void run() {
    for (int pass = 0; pass < lotsByPass.length; pass++) {
      trade(costs.passes.get(pass), lotsByPass[pass]);
    }
  }

  /** After the best order from the slot, less its cost. */
  double value(int slot) {
    return values[costs.margin + slot];
  }

  boolean trades(int slot) {
    return contracts[costs.margin + slot] > 0;
  }

  int[] lotsByPass(int slot) {
    int[] lots = new int[lotsByPass.length];
    int i = costs.margin + slot;
    for (int pass = lots.length - 1; pass >= 0; pass--) {
      lots[pass] = lotsByPass[pass][i];
      i += lots[pass] * costs.passes.get(pass).shift();
    }
    return lots;
  }

  private void trade(TakeCosts.Pass pass, short[] chosen) {
    double[] best = values.clone();
    int[] fewest = contracts.clone();
    Arrays.fill(chosen, (short) 0);
    int from = costs.margin - pass.overhang();
    for (int lots = -pass.maxLots(); lots <= pass.maxLots(); lots++) {
      if (lots == 0) {
        continue;
      }
      double cost = costs.of(state, pass.option(), Math.abs(lots));
      for (int i = from; i < values.length - from; i++) {
        int after = i + lots * pass.shift();
        double value = values[after] - cost;
        int count = contracts[after] + Math.abs(lots);
        if (value != Double.NEGATIVE_INFINITY
            && (exceeds(value, best[i]) || (count < fewest[i] && !exceeds(best[i], value)))) {
          best[i] = value;
          fewest[i] = count;
          chosen[i] = (short) lots;
        }
      }
    }
    values = best;
    contracts = fewest;
  }
}
