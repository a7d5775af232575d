package rebateadvisor.solver.scheme;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * M of Eq. 46. Costs add up by option, so the best of (2ℓ+1)^M baskets is one max-plus pass for
 * each option. A pass may cross the limit: everything but the nodes starts at −∞, so only baskets
 * that end inside it count. Holds scratch rows, so each thread needs its own.
 */
final class TakeOperator {
  private final MakerProblem problem;
  private final TakeCosts costs;

  /** What to add to an index of a row to get the same slot of a scratch row. */
  private final int offset;

  /** The first and the end index of each run of nodes with no gap, in pairs. */
  private final int[] runs;

  private final double[] start;
  private final double[][] passes;

  TakeOperator(MakerProblem problem) {
    this.problem = problem;
    costs = problem.takeCosts;
    RowLayout layout = problem.layout;
    offset = costs.margin - layout.from;
    runs = runs(layout);
    start = new double[layout.to + offset + costs.margin + problem.lanes.width()];
    Arrays.fill(start, Double.NEGATIVE_INFINITY);
    passes = new double[][] {start.clone(), start.clone()};
  }

  /** out += weight × max(Mφ − base, 0). */
  void addExcess(double[] out, double weight, double[] phi, double[] base, int state) {
    problem.lanes.addExcess(
        out, weight, apply(phi, state), offset, base, problem.layout.from, problem.layout.to);
  }

  /** Applies M in place until nothing gains. Every order costs something, so this ends. */
  void exhaust(double[] phi, int state) {
    boolean gained = true;
    while (gained) {
      gained = false;
      double[] best = apply(phi, state);
      for (int run = 0; run < runs.length; run += 2) {
        int from = runs[run];
        int to = runs[run + 1];
        if (!Arrays.equals(phi, from, to, best, from + offset, to + offset)) {
          System.arraycopy(best, from + offset, phi, from, to - from);
          gained = true;
        }
      }
    }
  }

  private double[] apply(double[] phi, int state) {
    for (int run = 0; run < runs.length; run += 2) {
      System.arraycopy(phi, runs[run], start, runs[run] + offset, runs[run + 1] - runs[run]);
    }
    double[] row = start;
    for (int pass = 0; pass < costs.options.length; pass++) {
      double[] out = passes[pass % 2];
      trade(out, row, pass, state);
      row = out;
    }
    return row;
  }

  private void trade(double[] out, double[] row, int pass, int state) {
    RowLayout layout = problem.layout;
    int option = costs.options[pass];
    int shift = layout.grid.shift(option);
    int from = layout.from + offset - costs.overhang[pass];
    int to =
        from
            + RowLayout.roundUp(
                layout.to - layout.from + 2 * costs.overhang[pass], problem.lanes.width());
    double perLot = costs.perLot(state, option);
    for (int lots = 1; lots <= costs.maxLots; lots++) {
      problem.lanes.take(
          out,
          lots == 1 ? row : out,
          row,
          lots * shift,
          lots * perLot + costs.perOrder(),
          from,
          to);
    }
    if (pass + 1 < costs.options.length) {
      // The next pass reads beyond this one's range, where an earlier pass may have left values.
      int nextReach = costs.maxLots * Math.abs(layout.grid.shift(costs.options[pass + 1]));
      int beyond = costs.overhang[pass + 1] + nextReach - costs.overhang[pass];
      Arrays.fill(out, from - beyond, from, Double.NEGATIVE_INFINITY);
      Arrays.fill(out, to, to + beyond, Double.NEGATIVE_INFINITY);
    }
  }

  private static int[] runs(RowLayout layout) {
    IntStream.Builder runs = IntStream.builder().add(layout.from);
    int last = layout.grid.nodes() - 1;
    for (int node = 0; node < last; node++) {
      if (layout.index(node + 1) != layout.index(node) + 1) {
        runs.add(layout.index(node) + 1).add(layout.index(node + 1));
      }
    }
    return runs.add(layout.index(last) + 1).build().toArray();
  }
}
