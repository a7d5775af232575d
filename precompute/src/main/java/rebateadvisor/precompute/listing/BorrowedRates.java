package rebateadvisor.precompute.listing;

import java.util.ArrayList;
import java.util.List;
import rebateadvisor.solver.model.AdverseSelection;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.FillBasis;
import rebateadvisor.solver.model.FillRate;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.RateBasis;
import rebateadvisor.solver.model.Regime;
import rebateadvisor.solver.model.SpreadDynamics;

/** Gives each option of a changed book the fill rates and losses of its {@link Neighbours}. */
final class BorrowedRates {
  private BorrowedRates() {}

  /** {@code lenders} has an entry for each of the book's options. */
  static Model model(Model base, Book book, List<Neighbours> lenders, SpreadDynamics spreads) {
    List<FillRate> rates = new ArrayList<>();
    List<FillBasis> bases = new ArrayList<>();
    for (Cell cell : book.cells()) {
      Neighbours from = lenders.get(cell.option());
      rates.add(
          new FillRate(
              from.mean(cell, alike -> base.fillRate(alike).touchPerSecond()),
              from.mean(cell, alike -> base.fillRate(alike).improvePerSecond())));
      bases.add(
          new FillBasis(
              basis(base, from, cell, Regime.TOUCH), basis(base, from, cell, Regime.IMPROVE)));
    }
    AdverseSelection losses =
        AdverseSelection.of(
            book,
            (cell, regime) ->
                lenders.get(cell.option()).mean(cell, alike -> base.lossPerFill(alike, regime)),
            (cell, regime) ->
                lenders.get(cell.option()).mean(cell, alike -> base.proxyLoss(alike, regime)),
            option -> lenders.get(option).mean(base.adverseSelection()::deviation));
    return new Model(book, rates, spreads, bases, losses, base.variation());
  }

  /**
   * A borrowed rate is no surer than a neighbour's, so the counts of fills are averaged, not added.
   */
  private static RateBasis basis(Model base, Neighbours from, Cell cell, Regime regime) {
    return new RateBasis(
        base.basis(new Cell(from.nearest(), cell.side(), cell.spreadTicks()), regime).source(),
        from.mean(cell, alike -> base.basis(alike, regime).fills()),
        from.mean(cell, alike -> base.basis(alike, regime).proxyPerSecond()));
  }
}
