package rebateadvisor.solver.design;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.Rebate;
import rebateadvisor.solver.model.Regime;
import rebateadvisor.solver.scheme.RiskGrid;
import rebateadvisor.solver.scheme.Schedule;

/**
 * The rows on which a schedule asks nothing of her. A payable one pays nothing per second there, or
 * a maker could report a position that is free and be paid for sitting at the touch. Immutable.
 */
final class FreeLines {
  private final Book book;

  /** By cell, the nodes. */
  private final BitSet[] free;

  private final int waived;

  private FreeLines(Book book, BitSet[] free, int waived) {
    this.book = book;
    this.free = free;
    this.waived = waived;
  }

  /**
   * The rows that have no say in the rates. Held rates have none anywhere, but ask for the target
   * where they pay.
   */
  static FreeLines of(RebateBounds bounds) {
    List<BitSet> free =
        bounds.eachCell(
            bounds.book().cells(),
            cell -> {
              BitSet nodes = new BitSet();
              for (int node = 0; node < bounds.grid().nodes(); node++) {
                nodes.set(
                    node,
                    bounds.free(cell, node)
                        && !(bounds.pay().held(cell) && asksByHeldRate(bounds, cell, node)));
              }
              return nodes;
            });
    return new FreeLines(bounds.book(), free.toArray(BitSet[]::new), 0);
  }

  private static boolean asksByHeldRate(RebateBounds bounds, Cell cell, int node) {
    Rebate rebate = bounds.given().rebate(cell, node, cell.innermost());
    return rebate.perSecond() > 0 || (rebate.perContract() > 0 && node == bounds.grid().flatNode());
  }

  boolean contains(Cell cell, int node) {
    return free[book.cellIndex(cell)].get(node);
  }

  /** How many lines {@link #waiving} has freed. */
  int waived() {
    return waived;
  }

  boolean sameAs(FreeLines other) {
    return Arrays.equals(free, other.free);
  }

  Schedule unpaidIn(Schedule schedule) {
    return new Schedule() {
      @Override
      public double rebatePerSecond(Cell cell, int node, Regime regime) {
        return contains(cell, node) ? 0 : schedule.rebatePerSecond(cell, node, regime);
      }

      @Override
      public double rebatePerContract(Cell cell, Regime regime) {
        return schedule.rebatePerContract(cell, regime);
      }
    };
  }

  /**
   * Frees each line that would ask for the touch where she gains by improving, as no rebate can
   * stop her (Eq. 8).
   */
  FreeLines waiving(RebateBounds bounds, Schedule schedule) {
    BitSet[] wider = copy();
    int lines = waived;
    for (Cell cell : bounds.cells()) {
      int[] open = bounds.problem().openNodes(cell);
      int end;
      for (int start = 0; start < open.length; start = end) {
        boolean infeasible = false;
        for (end = start;
            end < open.length && sameLine(bounds, schedule, cell, open[start], open[end]);
            end++) {
          infeasible |= bounds.infeasible(cell, open[end]) && !contains(cell, open[end]);
        }
        if (infeasible) {
          wider[book.cellIndex(cell)].set(open[start], open[end - 1] + 1);
          lines++;
        }
      }
    }
    return new FreeLines(book, wider, lines);
  }

  /** Takes in every row beyond the band of the lines that pay per second. */
  FreeLines extended(RebateBounds bounds, Schedule schedule) {
    BitSet[] fewer = copy();
    for (Cell cell : book.cells()) {
      for (int node :
          bounds.pay().designedPerSecond(cell) ? bounds.problem().openNodes(cell) : new int[0]) {
        if (bounds.free(node) && schedule.rebatePerSecond(cell, node, cell.innermost()) > 0) {
          fewer[book.cellIndex(cell)].clear(node);
        }
      }
    }
    return new FreeLines(book, fewer, waived);
  }

  /**
   * Ends each line, on either side of the band, at the first delta where it does not hold her on
   * target.
   *
   * @param spare the share of its rate that a row must have to spare
   */
  FreeLines endingWhereShort(RebateBounds bounds, Schedule schedule, double spare) {
    RiskGrid grid = bounds.grid();
    int inBand =
        IntStream.range(0, grid.nodes())
            .filter(node -> !bounds.free(node))
            .findFirst()
            .orElseThrow();
    BitSet[] wider = copy();
    for (Cell cell : book.cells()) {
      int below = -1;
      int above = grid.nodes();
      for (int node :
          bounds.pay().designedPerSecond(cell) ? bounds.problem().openNodes(cell) : new int[0]) {
        if (bounds.free(node)
            && !contains(cell, node)
            && !holds(bounds, schedule, cell, node, spare)) {
          below = node < inBand ? node : below;
          above = node > inBand ? Math.min(above, node) : above;
        }
      }
      // With vega, a delta has many nodes.
      while (below >= 0 && grid.delta(below + 1).compareTo(grid.delta(below)) == 0) {
        below++;
      }
      while (above < grid.nodes() && grid.delta(above - 1).compareTo(grid.delta(above)) == 0) {
        above--;
      }
      wider[book.cellIndex(cell)].set(0, below + 1);
      wider[book.cellIndex(cell)].set(above, grid.nodes());
    }
    return new FreeLines(book, wider, waived);
  }

  private static boolean holds(
      RebateBounds bounds, Schedule schedule, Cell cell, int node, double spare) {
    Regime target = bounds.target(cell, node);
    double rate = schedule.rebatePerSecond(cell, node, target);
    double slack = bounds.book().rebate().margin() / 2 + spare * rate;
    return (!bounds.kind().freeToQuote() || rate + bounds.leastIncome(cell, node) >= slack)
        && (cell.spreadTicks() == 1
            || (target == Regime.IMPROVE ? schedule.gapPerSecond(cell, node) - slack : 0)
                >= bounds.mfr(cell, node));
  }

  private BitSet[] copy() {
    return Arrays.stream(free).map(nodes -> (BitSet) nodes.clone()).toArray(BitSet[]::new);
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
