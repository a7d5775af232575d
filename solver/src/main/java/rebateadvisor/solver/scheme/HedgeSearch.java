package rebateadvisor.solver.scheme;

import java.util.stream.IntStream;

/** The argmax of Eq. 33 in one spread state. */
final class HedgeSearch {
  private HedgeSearch() {}

  /**
   * Lots by node and option; all zero where no order strictly gains. When orders fill at once the
   * search repeats until nothing gains, and each node keeps the order that last raised its value.
   */
  static int[][] lots(MakerProblem problem, int state, double[] phi) {
    RiskGrid grid = problem.grid();
    BasketSearch search = new BasketSearch(problem.takeCosts, state, grid.slots());
    int[][] hedges = new int[grid.nodes()][problem.options];
    double[] byNode =
        IntStream.range(0, grid.nodes())
            .mapToDouble(node -> phi[problem.layout.index(node)])
            .toArray();
    boolean gained;
    do {
      gained = false;
      search.clear();
      for (int node = 0; node < byNode.length; node++) {
        search.set(grid.slot(node), byNode[node]);
      }
      search.run();
      for (int node = 0; node < byNode.length; node++) {
        int slot = grid.slot(node);
        if (search.trades(slot) && BasketSearch.exceeds(search.value(slot), byNode[node])) {
          int[] lots = search.lotsByPass(slot);
          for (int pass = 0; pass < lots.length; pass++) {
            hedges[node][problem.takeCosts.passes.get(pass).option()] = lots[pass];
          }
          byNode[node] = search.value(slot);
          gained = true;
        }
      }
    } while (gained && problem.maker().takesInstantly());
    return hedges;
  }
}
