package rebateadvisor.solver.scheme;

import java.util.Arrays;
import rebateadvisor.solver.model.Cell;

/**
 * The least and the most that a fill changes φ, over all times and the other options' spreads. H
 * and G are affine in that change, so their extremes follow from these two.
 */
public final class FillValues {
  private final MakerProblem problem;

  /**
   * Of a move up the row, by stride and level, as {@link Lanes#ordered} bits. A move down is one
   * undone.
   */
  private final long[][][] least;

  private final long[][][] most;

  FillValues(MakerProblem problem) {
    this.problem = problem;
    least = filled(problem, Long.MAX_VALUE);
    most = filled(problem, Long.MIN_VALUE);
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
    for (int group = 0; group < least.length; group++) {
      int level = problem.strides.level(state, group);
      problem.lanes.track(
          least[group][level],
          most[group][level],
          phi,
          problem.strides.length(group),
          layout.from,
          layout.to);
    }
  }

  void include(FillValues other) {
    for (int group = 0; group < least.length; group++) {
      for (int level = 0; level < least[group].length; level++) {
        for (int i = problem.layout.from; i < problem.layout.to; i++) {
          least[group][level][i] = Math.min(least[group][level][i], other.least[group][level][i]);
          most[group][level][i] = Math.max(most[group][level][i], other.most[group][level][i]);
        }
      }
    }
  }

  private double read(Cell cell, int node, long[][][] upward, long[][][] opposite) {
    int group = problem.strides.groupOf(cell);
    int level = problem.chain.level(cell);
    int shift = problem.strides.shift(cell);
    int i = problem.layout.index(node);
    return shift >= 0
        ? valueOf(upward[group][level][i])
        : -valueOf(opposite[group][level][i + shift]);
  }

  private static double valueOf(long ordered) {
    return Double.longBitsToDouble(Lanes.ordered(ordered));
  }

  private static long[][][] filled(MakerProblem problem, long value) {
    long[][][] rows =
        new long[problem.strides.groups()][problem.chain.levels()][problem.layout.length()];
    Arrays.stream(rows).flatMap(Arrays::stream).forEach(row -> Arrays.fill(row, value));
    return rows;
  }
}
