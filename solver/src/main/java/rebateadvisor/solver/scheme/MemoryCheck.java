package rebateadvisor.solver.scheme;

import java.util.Locale;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.InvalidInputException;

/** Refuses a model whose design would not fit in the heap, from its dimensions alone. */
final class MemoryCheck {
  /** A running sweep's rows, and those kept from the design, verification and unpaid sweeps. */
  private static final int ROWS_PER_STATE = 9;

  /** Coefficients, error estimates and the ranges of fill values. */
  private static final int ROWS_PER_CELL = 4;

  private static final int MORE_ROWS_PER_LEVEL = 8;

  /** The implicit step's matrix, and the products while it is made. */
  private static final int BYTES_PER_STATE_PAIR = 20;

  private static final double HEAP_SHARE = 0.8;
  private static final double MEGABYTE = 1 << 20;

  private MemoryCheck() {}

  static void requireFit(Book book, RowLayout layout, SpreadChain chain, TakeCosts takes) {
    double states = chain.states();
    double options = book.options().size();
    double rows =
        ROWS_PER_STATE * states
            + (double) ROWS_PER_CELL * book.cellCount()
            + MORE_ROWS_PER_LEVEL * options * chain.levels();
    double scratch =
        2.0 * (layout.length() + takes.margin) * (Short.BYTES * options + 6 * Double.BYTES);
    double matrix =
        book.numerics().timeSteps() == null ? BYTES_PER_STATE_PAIR * states * states : 0;
    double bytes = rows * layout.length() * Double.BYTES + scratch + matrix;
    double available = HEAP_SHARE * Runtime.getRuntime().maxMemory();
    if (bytes > available) {
      throw new InvalidInputException(
          String.format(
              Locale.ROOT,
              "%,d spread states by %,d risk nodes need about %,.0f MB, but %,.0f MB are available;"
                  + " %suse fewer options or spread_levels, raise numerics.delta_resolution, lower"
                  + " the maker's limits, or give Java a larger heap (-Xmx)",
              chain.states(),
              layout.grid.nodes(),
              bytes / MEGABYTE,
              available / MEGABYTE,
              states > 1 ? "set numerics.method: averaged, " : ""));
    }
  }
}
