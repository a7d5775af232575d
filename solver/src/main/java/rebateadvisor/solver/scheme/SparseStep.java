package rebateadvisor.solver.scheme;

import java.util.List;
import rebateadvisor.solver.model.SpreadJumps;

/** I + seconds × Q, an explicit step, kept as each row's entries that are not zero. */
final class SparseStep implements StateMatrix {
  /** So that this much of every row stays in cache while all states use it. */
  private static final int SLICE = 2 * Lanes.BLOCK;

  private final Lanes lanes;
  private final int[][] columns;
  private final double[][] weights;

  SparseStep(SpreadChain chain, double seconds, Lanes lanes) {
    this.lanes = lanes;
    columns = new int[chain.states()][];
    weights = new double[chain.states()][];
    List<SpreadJumps.Jump> jumps = chain.jumps();
    int end = 0;
    for (int state = 0; state < chain.states(); state++) {
      int first = end;
      while (end < jumps.size() && jumps.get(end).from() == state) {
        end++;
      }
      int count = end - first;
      columns[state] = new int[count + 1];
      weights[state] = new double[count + 1];
      double leaving = 0;
      for (int entry = 0; entry < count; entry++) {
        columns[state][entry] = jumps.get(first + entry).to();
        weights[state][entry] = seconds * jumps.get(first + entry).perSecond();
        leaving += weights[state][entry];
      }
      columns[state][count] = state;
      weights[state][count] = 1 - leaving;
    }
  }

  @Override
  public void multiply(double[][] out, double[][] rows, int first, int end, RowLayout layout) {
    for (int from = layout.from; from < layout.to; from += SLICE) {
      int to = Math.min(layout.to, from + SLICE);
      for (int state = first; state < end; state++) {
        lanes.combine(out[state], columns[state], weights[state], rows, from, to);
      }
    }
  }
}
