package rebateadvisor.solver.reference;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import rebateadvisor.solver.model.Fees;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.scheme.RiskGrid;

/** Every market order of Eq. 46, the empty one included, with its cost and where it leads. */
final class PlainBaskets {
  /** By state and basket. */
  private final double[][] costs;

  /** By node and basket; -1 beyond a limit. */
  private final int[][] destinations;

  private record Greeks(BigDecimal delta, BigDecimal vega) {
    Greeks {
      delta = delta.stripTrailingZeros();
      vega = vega.stripTrailingZeros();
    }
  }

  PlainBaskets(Model model, RiskGrid grid, PlainSpreads spreads) {
    List<int[]> baskets = all(model.book().options().size(), model.book().maker().maxTakeLots());
    costs = new double[spreads.states()][baskets.size()];
    for (int state = 0; state < costs.length; state++) {
      for (int basket = 0; basket < baskets.size(); basket++) {
        costs[state][basket] = cost(model, spreads, state, baskets.get(basket));
      }
    }
    Map<Greeks, Integer> nodes = new HashMap<>();
    for (int node = 0; node < grid.nodes(); node++) {
      nodes.put(new Greeks(grid.delta(node), grid.vega(node)), node);
    }
    destinations = new int[grid.nodes()][baskets.size()];
    for (int node = 0; node < grid.nodes(); node++) {
      for (int basket = 0; basket < baskets.size(); basket++) {
        destinations[node][basket] = nodes.getOrDefault(after(grid, node, baskets.get(basket)), -1);
      }
    }
  }

  /** Mφ at one node. */
  double best(double[] row, int state, int node) {
    double best = Double.NEGATIVE_INFINITY;
    for (int basket = 0; basket < costs[state].length; basket++) {
      int destination = destinations[node][basket];
      // Math.max is slow on doubles, and would flatter the production kernel in benchmarks.
      if (destination >= 0 && row[destination] - costs[state][basket] > best) {
        best = row[destination] - costs[state][basket];
      }
    }
    return best;
  }

  /** Applies M until nothing gains. */
  double[] exhaust(double[] start, int state) {
    double[] row = start;
    while (true) {
      double[] before = row;
      row =
          IntStream.range(0, before.length)
              .mapToDouble(node -> best(before, state, node))
              .toArray();
      if (Arrays.equals(row, before)) {
        return row;
      }
    }
  }

  private static List<int[]> all(int options, int maxLots) {
    List<int[]> baskets = List.of(new int[options]);
    for (int option = 0; option < options; option++) {
      List<int[]> longer = new ArrayList<>();
      for (int[] basket : baskets) {
        for (int lots = -maxLots; lots <= maxLots; lots++) {
          int[] extended = basket.clone();
          extended[option] = lots;
          longer.add(extended);
        }
      }
      baskets = longer;
    }
    return baskets;
  }

  private static double cost(Model model, PlainSpreads spreads, int state, int[] lots) {
    Fees fees = model.book().fees();
    double cost = 0;
    for (int option = 0; option < lots.length; option++) {
      if (lots[option] != 0) {
        double spread = spreads.meanSpreadTicks(state, option) * model.tick(option);
        cost += Math.abs(lots[option]) * (spread / 2 + fees.perContract()) + fees.perOrder();
      }
    }
    return cost;
  }

  private static Greeks after(RiskGrid grid, int node, int[] lots) {
    BigDecimal delta = grid.delta(node);
    BigDecimal vega = grid.vega(node);
    for (int option = 0; option < lots.length; option++) {
      delta = delta.add(grid.optionDelta(option).multiply(BigDecimal.valueOf(lots[option])));
      vega = vega.add(grid.optionVega(option).multiply(BigDecimal.valueOf(lots[option])));
    }
    return new Greeks(delta, vega);
  }
}
