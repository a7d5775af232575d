package rebateadvisor.solver.scheme;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The argmax of Eq. 33 in one spread state: the passes of {@link TakeOperator}, remembering their
 * choices.
 */
final class HedgeSearch {
  /** Values closer than this share of their size are a tie, which goes to the fewest contracts. */
  private static final double TIE = 1e-12;

  private final MakerProblem problem;
  private final TakeCosts costs;
  private final RiskGrid grid;
  private final int state;
  private final short[][] lotsByPass;
  private double[] values;
  private int[] contracts;

  HedgeSearch(MakerProblem problem, int state) {
    this.problem = problem;
    this.state = state;
    costs = problem.takeCosts;
    grid = problem.grid();
    values = new double[grid.slots() + 2 * costs.margin];
    contracts = new int[values.length];
    lotsByPass = new short[costs.options.length][values.length];
  }

  /**
   * Lots by node and option; all zero where no order strictly gains. When orders fill at once the
   * search repeats until nothing gains, and each node keeps the order that last raised its value.
   */
  int[][] lots(double[] phi) {
    int[][] hedges = new int[grid.nodes()][problem.options];
    double[] byNode =
        IntStream.range(0, grid.nodes())
            .mapToDouble(node -> phi[problem.layout.index(node)])
            .toArray();
    boolean gained;
    do {
      gained = false;
      search(byNode);
      for (int node = 0; node < byNode.length; node++) {
        int i = costs.margin + grid.slot(node);
        if (contracts[i] > 0 && exceeds(values[i], byNode[node])) {
          readBack(i, hedges[node]);
          byNode[node] = values[i];
          gained = true;
        }
      }
    } while (gained && problem.maker().takesInstantly());
    return hedges;
  }

  private void search(double[] byNode) {
    Arrays.fill(values, Double.NEGATIVE_INFINITY);
    Arrays.fill(contracts, 0);
    for (int node = 0; node < byNode.length; node++) {
      values[costs.margin + grid.slot(node)] = byNode[node];
    }
    for (int pass = 0; pass < costs.options.length; pass++) {
      trade(pass);
    }
  }

  private void trade(int pass) {
    int shift = grid.shift(costs.options[pass]);
    double perLot = costs.perLot(state, costs.options[pass]);
    double[] best = values.clone();
    int[] fewest = contracts.clone();
    Arrays.fill(lotsByPass[pass], (short) 0);
    int from = costs.margin - costs.overhang[pass];
    for (int i = from; i < values.length - from; i++) {
      for (int lots = -costs.maxLots; lots <= costs.maxLots; lots++) {
        int after = i + lots * shift;
        if (lots == 0 || values[after] == Double.NEGATIVE_INFINITY) {
          continue;
        }
        double value = values[after] - (Math.abs(lots) * perLot + costs.perOrder());
        int count = contracts[after] + Math.abs(lots);
        if (exceeds(value, best[i]) || (count < fewest[i] && !exceeds(best[i], value))) {
          best[i] = value;
          fewest[i] = count;
          lotsByPass[pass][i] = (short) lots;
        }
      }
    }
    values = best;
    contracts = fewest;
  }

  private void readBack(int index, int[] lotsByOption) {
    int i = index;
    for (int pass = costs.options.length - 1; pass >= 0; pass--) {
      int option = costs.options[pass];
      lotsByOption[option] = lotsByPass[pass][i];
      i += lotsByOption[option] * grid.shift(option);
    }
  }

  private static boolean exceeds(double value, double other) {
    return value - other > TIE * Math.abs(value);
  }
}
