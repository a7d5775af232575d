package rebateadvisor.solver.calibration;

import java.util.List;
import java.util.function.ToDoubleBiFunction;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.FillRate;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.RateBasis;
import rebateadvisor.solver.model.Regime;

/**
 * Updates fill rates so that a change of estimator never passes for a change in the market: each
 * source is compared with its own past, and a proxy rate becomes direct only when the makers' fills
 * themselves have moved.
 */
public final class DirectReestimator {
  private final Model old;
  private final Book book;
  private final Counts counts;
  private final ToDoubleBiFunction<Cell, Regime> usualPerSecond;
  private final List<FillRate> proxyRates;

  /** {@code usualPerSecond} is the makers' own rate before the change, or NaN if none is known. */
  public DirectReestimator(
      Model old, Counts counts, ToDoubleBiFunction<Cell, Regime> usualPerSecond) {
    this.old = old;
    this.counts = counts;
    this.usualPerSecond = usualPerSecond;
    book = old.book();
    proxyRates = new Reestimator(old, counts).proxyRates();
  }

  public SourcedRates rates(boolean makersMoved, int minDirectFills) {
    return SourcedRates.of(
        book,
        (cell, regime) -> {
          RateBasis basis = old.basis(cell, regime);
          double proxy = proxyRate(cell, regime);
          boolean heedMakers = makersMoved || basis.direct();
          if (heedMakers && counts.makers().hasRate(cell, regime, minDirectFills)) {
            return SourcedRates.Rate.direct(counts, cell, regime, proxy);
          }
          double served = old.fillRate(cell).perSecond(regime);
          double rate =
              served == basis.proxyPerSecond() ? proxy : served * proxyChange(cell, regime);
          return SourcedRates.Rate.of(
              heedMakers ? rate * furtherChange(cell, regime) : rate,
              basis.source(),
              // The old rate lends the new one its fills, up to its weight as a prior.
              Math.min(basis.fills(), Reestimator.PRIOR_EVENTS)
                  + (basis.direct()
                      ? counts.makers().fills(cell, regime)
                      : counts.fills(cell, regime)),
              proxy);
        });
  }

  private double proxyRate(Cell cell, Regime regime) {
    return proxyRates.get(book.cellIndex(cell)).perSecond(regime);
  }

  private double proxyChange(Cell cell, Regime regime) {
    double before = old.basis(cell, regime).proxyPerSecond();
    return before > 0 ? proxyRate(cell, regime) / before : 1;
  }

  /** How the makers' fills moved beyond the proxy: in this cell, shrunk toward its option. */
  private double furtherChange(Cell cell, Regime regime) {
    if (Double.isNaN(usualPerSecond.applyAsDouble(cell, regime))) {
      return 1;
    }
    return ratio(List.of(cell), regime, ratio(book.cells(cell.option()), regime, 1));
  }

  private double ratio(List<Cell> cells, Regime regime, double prior) {
    double seen = Reestimator.PRIOR_EVENTS;
    double expected = Reestimator.PRIOR_EVENTS / prior;
    for (Cell cell : cells) {
      double usual = usualPerSecond.applyAsDouble(cell, regime);
      if (!Double.isNaN(usual)) {
        seen += counts.makers().fills(cell, regime);
        expected += usual * proxyChange(cell, regime) * counts.makers().seconds(cell, regime);
      }
    }
    return seen / expected;
  }
}
