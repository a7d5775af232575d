package rebateadvisor.solver.design;

import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.Regime;
import rebateadvisor.solver.scheme.Schedule;

/**
 * The lines of a payable schedule that would ask for the touch where she gains by improving. No
 * rebate can stop her (Eq. 8), so they ask nothing, and pay both regimes alike as they would have.
 */
final class WaivedLines {
  private final Book book;

  /** By cell, the nodes. */
  private final Map<Integer, BitSet> waived = new HashMap<>();

  private int lines;

  WaivedLines(RebateBounds bounds, Schedule schedule) {
    book = bounds.book();
    for (Cell cell : book.rebate().payable() ? bounds.cells() : List.<Cell>of()) {
      int[] open = bounds.problem().openNodes(cell);
      int end;
      for (int start = 0; start < open.length; start = end) {
        boolean infeasible = false;
        for (end = start;
            end < open.length && sameLine(bounds, schedule, cell, open[start], open[end]);
            end++) {
          infeasible |= bounds.infeasible(cell, open[end]);
        }
        if (infeasible) {
          waived
              .computeIfAbsent(book.cellIndex(cell), index -> new BitSet())
              .set(open[start], open[end - 1] + 1);
          lines++;
        }
      }
    }
  }

  boolean contains(Cell cell, int node) {
    BitSet nodes = lines == 0 ? null : waived.get(book.cellIndex(cell));
    return nodes != null && nodes.get(node);
  }

  int count() {
    return lines;
  }

  private static boolean sameLine(
      RebateBounds bounds, Schedule schedule, Cell cell, int node, int other) {
    return node == other
        || (bounds.free(node) == bounds.free(other)
            && bounds.target(cell, node) == bounds.target(cell, other)
            && schedule.rebatePerSecond(cell, node, Regime.TOUCH)
                == schedule.rebatePerSecond(cell, other, Regime.TOUCH));
  }
}
