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
  private final double[] firstCosts = new double[3];

  TakeOperator(MakerProblem problem) {
    this.problem = problem;
    costs = problem.takeCosts;
    RowLayout layout = problem.layout;
    offset = costs.margin - layout.from;
    runs = runs(layout);
    start = new double[layout.to + offset + costs.margin];
    Arrays.fill(start, Double.NEGATIVE_INFINITY);
    passes = new double[][] {start.clone(), start.clone()};
  }

  /** out += weight × max(Mφ − base, 0). */
  void addExcess(double[] out, double weight, double[] phi, double[] base, int state) {
    double lift = load(phi);
    problem.lanes.addExcess(
        out, weight, apply(state), offset, lift, base, problem.layout.from, problem.layout.to);
  }

  /** Applies M in place until nothing gains. Every order costs something, so this ends. */
  void exhaust(double[] phi, int state) {
    double lift = load(phi);
    boolean gained = true;
    while (gained) {
      gained = false;
      double[] best = apply(state);
      for (int run = 0; run < runs.length; run += 2) {
        int from = runs[run] + offset;
        int to = runs[run + 1] + offset;
        if (!Arrays.equals(start, from, to, best, from, to)) {
          System.arraycopy(best, from, start, from, to - from);
          gained = true;
        }
      }
    }
    for (int run = 0; run < runs.length; run += 2) {
      for (int i = runs[run]; i < runs[run + 1]; i++) {
        double best = start[i + offset];
        phi[i] = best > phi[i] - lift ? best + lift : phi[i];
      }
    }
  }

  /** Copies the nodes to the start, lowered until all are negative, and gives by how much. */
  private double load(double[] phi) {
    double lift =
        2 * problem.lanes.ceiling(phi, problem.layout.from, problem.layout.to) + Double.MIN_NORMAL;
    for (int run = 0; run < runs.length; run += 2) {
      problem.lanes.lower(start, offset, phi, lift, runs[run], runs[run + 1]);
    }
    return lift;
  }

  private double[] apply(int state) {
    double[] row = start;
    for (int pass = 0; pass < costs.passes.size(); pass++) {
      double[] out = passes[pass % 2];
      trade(out, row, pass, state);
      row = out;
    }
    return row;
  }

  private void trade(double[] out, double[] row, int index, int state) {
    TakeCosts.Pass pass = costs.passes.get(index);
    int from = problem.layout.from + offset - pass.overhang();
    int to = problem.layout.to + offset + pass.overhang();
    int done = 0;
    if (pass.maxLots() >= firstCosts.length) {
      for (; done < firstCosts.length; done++) {
        firstCosts[done] = costs.of(state, pass.option(), done + 1);
      }
      problem.lanes.takeThree(out, row, pass.shift(), firstCosts, from, to);
    }
    for (int lots = done + 1; lots <= pass.maxLots(); lots++) {
      problem.lanes.take(
          out,
          lots == 1 ? row : out,
          row,
          lots * pass.shift(),
          costs.of(state, pass.option(), lots),
          from,
          to);
    }
    if (index + 1 < costs.passes.size()) {
      // The next pass reads beyond this one's range, where an earlier pass may have left values.
      TakeCosts.Pass next = costs.passes.get(index + 1);
      int beyond = Math.max(0, next.overhang() + next.reach() - pass.overhang());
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
