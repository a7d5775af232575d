package rebateadvisor.solver.scheme;

import java.util.Arrays;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.Side;

/**
 * The least and the most that a fill changes φ, over all times and the other options' spreads. H
 * and G are affine in that change, so their extremes follow from these two.
 */
public final class FillValues {
  private final MakerProblem problem;

  /** Of buying one lot, by option and level. Selling is buying undone. */
  private final double[][][] least;

  private final double[][][] most;

  FillValues(MakerProblem problem) {
    this.problem = problem;
    least = filled(problem, Double.POSITIVE_INFINITY);
    most = filled(problem, Double.NEGATIVE_INFINITY);
  }

  /** The side must be open at the node. */
  public double least(Cell cell, int node) {
    return read(cell, node, least, most);
  }

  /** The side must be open at the node. */
  public double most(Cell cell, int node) {
    return read(cell, node, most, least);
  }

  void track(double[] phi, int state) {
    RowLayout layout = problem.layout;
    for (int option = 0; option < problem.options; option++) {
      int level = problem.chain.level(state, option);
      problem.lanes.track(
          least[option][level],
          most[option][level],
          phi,
          layout.grid.shift(option),
          layout.from,
          layout.to);
    }
  }

  void include(FillValues other) {
    for (int option = 0; option < least.length; option++) {
      for (int level = 0; level < least[option].length; level++) {
        for (int i = problem.layout.from; i < problem.layout.to; i++) {
          least[option][level][i] =
              Math.min(least[option][level][i], other.least[option][level][i]);
          most[option][level][i] = Math.max(most[option][level][i], other.most[option][level][i]);
        }
      }
    }
  }

  private double read(Cell cell, int node, double[][][] ofBid, double[][][] opposite) {
    int level = problem.chain.level(cell);
    int i = problem.layout.index(node);
    return cell.side() == Side.BID
        ? ofBid[cell.option()][level][i]
        : -opposite[cell.option()][level][i - problem.grid().shift(cell.option())];
  }

  private static double[][][] filled(MakerProblem problem, double value) {
    double[][][] rows =
        new double[problem.options][problem.chain.levels()][problem.layout.length()];
    Arrays.stream(rows).flatMap(Arrays::stream).forEach(row -> Arrays.fill(row, value));
    return rows;
  }
}
