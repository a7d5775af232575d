package rebateadvisor.solver.calibration;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.FillBasis;
import rebateadvisor.solver.model.FillRate;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.RateBasis;
import rebateadvisor.solver.model.Regime;
import rebateadvisor.solver.model.SpreadDynamics;

/** A book's fill rates with their bases, each in the order of the book's cells. */
public record SourcedRates(List<FillRate> rates, List<FillBasis> bases) {
  record Rate(double perSecond, RateBasis basis) {
    /** Eq. 52-53. */
    static Rate direct(Counts counts, Cell cell, Regime regime, double proxyPerSecond) {
      double fills = counts.makers().fills(cell, regime);
      double perSecond = fills / counts.makers().seconds(cell, regime);
      return of(perSecond, RateBasis.Source.DIRECT, fills, proxyPerSecond);
    }

    static Rate of(double perSecond, RateBasis.Source source, double fills, double proxyPerSecond) {
      return new Rate(
          Estimator.rounded(perSecond),
          new RateBasis(source, Estimator.rounded(fills), proxyPerSecond));
    }
  }

  /** Keeps Eq. 3: a proxy rate gives way to a direct one, and otherwise the touch rate does. */
  static SourcedRates of(Book book, BiFunction<Cell, Regime, Rate> estimate) {
    List<FillRate> rates = new ArrayList<>();
    List<FillBasis> bases = new ArrayList<>();
    for (Cell cell : book.cells()) {
      Rate touch = estimate.apply(cell, Regime.TOUCH);
      Rate improve = estimate.apply(cell, Regime.IMPROVE);
      double improvePerSecond =
          touch.basis.direct() && !improve.basis.direct()
              ? Math.max(touch.perSecond, improve.perSecond)
              : improve.perSecond;
      rates.add(new FillRate(Math.min(touch.perSecond, improvePerSecond), improvePerSecond));
      bases.add(new FillBasis(touch.basis, improve.basis));
    }
    return new SourcedRates(rates, bases);
  }

  public Model model(Book book, SpreadDynamics spreads) {
    return new Model(book, rates, spreads, bases);
  }
}
