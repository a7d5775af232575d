package rebateadvisor.precompute.tables;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;
import rebateadvisor.solver.scheme.RiskGrid;

/**
 * For each delta of a grid, the node nearest to one vega. It searches, as a grid may have millions
 * of nodes.
 *
 * @param thinned whether deltas were left out; the first and the last never are
 */
public record GridSlice(List<Integer> nodes, boolean thinned) {

  public static GridSlice of(RiskGrid grid, double vega, int maxSteps) {
    int count = grid.nodes();
    double top = grid.delta(count - 1).doubleValue();
    double minGap = (top - grid.delta(0).doubleValue()) / maxSteps;
    List<Integer> nodes = new ArrayList<>();
    boolean thinned = false;
    for (int start = 0; start < count; ) {
      double delta = grid.delta(start).doubleValue();
      int end = first(start, count, node -> grid.delta(node).doubleValue() > delta);
      nodes.add(nearest(grid, start, end, vega));
      start =
          first(
              end, count, node -> grid.delta(node).doubleValue() >= Math.min(delta + minGap, top));
      thinned |= start > end;
    }
    return new GridSlice(nodes, thinned);
  }

  private static int nearest(RiskGrid grid, int start, int end, double vega) {
    int above = first(start, end - 1, node -> grid.vega(node).doubleValue() >= vega);
    int below = Math.max(start, above - 1);
    return vega - grid.vega(below).doubleValue() < grid.vega(above).doubleValue() - vega
        ? below
        : above;
  }

  /** The first node of the range that passes a test which all later ones pass, or else its end. */
  private static int first(int start, int end, IntPredicate test) {
    int low = start;
    int high = end;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (test.test(middle)) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return low;
  }
}
