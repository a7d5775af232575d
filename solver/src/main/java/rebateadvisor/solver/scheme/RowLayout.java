package rebateadvisor.solver.scheme;

import java.util.stream.IntStream;

/**
 * How a function of the risk nodes is stored.
 *
 * <pre>
 * | pad | slots, with gaps between deltas when there is vega | rounding | pad |
 *       from                                                            to
 * </pre>
 *
 * Entries that are not nodes hold finite junk, and every coefficient that reads one is zero. So the
 * loops need no branches and no scalar tails.
 */
final class RowLayout {
  final RiskGrid grid;
  final int from;
  final int to;

  RowLayout(RiskGrid grid, int options) {
    this.grid = grid;
    from = IntStream.range(0, options).map(option -> Math.abs(grid.shift(option))).max().orElse(0);
    to = from + Lanes.roundUp(grid.slots());
  }

  int length() {
    return to + from;
  }

  int index(int node) {
    return from + grid.slot(node);
  }

  double[] newRow() {
    return new double[length()];
  }

  double[][] newRows(int count) {
    return new double[count][length()];
  }

  /** out += scale × row. The JIT compiler vectorises this loop by itself. */
  void addScaled(double[] out, double scale, double[] row) {
    for (int i = from; i < to; i++) {
      out[i] += scale * row[i];
    }
  }

  void copy(double[] row, double[] out) {
    System.arraycopy(row, from, out, from, to - from);
  }
}
