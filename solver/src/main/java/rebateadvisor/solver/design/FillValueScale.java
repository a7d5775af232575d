package rebateadvisor.solver.design;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.scheme.FillValues;
import rebateadvisor.solver.scheme.MakerProblem;
import rebateadvisor.solver.scheme.RiskGrid;

/**
 * The size against which the averaged method's error in a fill value is measured: the largest fill
 * value at portfolio deltas up to two lots farther from zero. A row's own would not do, since it
 * passes through zero where its error does not.
 */
final class FillValueScale {
  /** Lots of the option with the largest delta. */
  private static final int REACH_LOTS = 2;

  private final RiskGrid grid;
  private final FillValues range;

  /** The nodes by their distance from zero delta. */
  private final int[] outward;

  private final double[] distances;
  private final double reach;

  FillValueScale(MakerProblem problem, FillValues range) {
    this.range = range;
    grid = problem.grid();
    distances = new double[grid.nodes()];
    Arrays.setAll(distances, node -> grid.delta(node).abs().doubleValue());
    outward =
        IntStream.range(0, grid.nodes())
            .boxed()
            .sorted(Comparator.comparingDouble(node -> distances[node]))
            .mapToInt(node -> node)
            .toArray();
    double largestDelta =
        IntStream.range(0, problem.model().book().options().size())
            .mapToDouble(option -> grid.optionDelta(option).abs().doubleValue())
            .max()
            .orElse(0);
    // A little over, so that rounding never decides whether a node is within reach.
    reach = (REACH_LOTS + 1e-9) * largestDelta;
  }

  /** By node, in price points. */
  double[] of(Cell cell) {
    double[] scales = new double[outward.length];
    double largest = 0;
    int next = 0;
    for (int node : outward) {
      for (; next < outward.length && distances[outward[next]] <= distances[node] + reach; next++) {
        int seen = outward[next];
        if (grid.after(seen, cell.option(), cell.side()) >= 0) {
          largest = Math.max(largest, Math.max(-range.least(cell, seen), range.most(cell, seen)));
        }
      }
      scales[node] = largest;
    }
    return scales;
  }
}
