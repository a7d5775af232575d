package rebateadvisor.precompute.listing;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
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
    AdverseSelection adverse = base.adverseSelection();
    List<FillRate> rates = new ArrayList<>();
    List<FillBasis> bases = new ArrayList<>();
    List<Double> losses = new ArrayList<>();
    List<Double> proxyLosses = new ArrayList<>();
    for (Cell cell : book.cells()) {
      Neighbours from = lenders.get(cell.option());
      IntFunction<Cell> alike = option -> new Cell(option, cell.side(), cell.spreadTicks());
      rates.add(
          new FillRate(
              from.mean(option -> base.fillRate(alike.apply(option)).touchPerSecond()),
              from.mean(option -> base.fillRate(alike.apply(option)).improvePerSecond())));
      bases.add(
          new FillBasis(
              basis(from, option -> base.basis(alike.apply(option), Regime.TOUCH)),
              basis(from, option -> base.basis(alike.apply(option), Regime.IMPROVE))));
      for (Regime regime : List.of(Regime.TOUCH, Regime.IMPROVE)) {
        losses.add(from.mean(option -> base.lossPerFill(alike.apply(option), regime)));
        proxyLosses.add(
            from.mean(
                option -> adverse.proxyLoss(base.book().cellIndex(alike.apply(option)), regime)));
      }
    }
    return new Model(
        book,
        rates,
        spreads,
        bases,
        new AdverseSelection(
            losses,
            proxyLosses,
            lenders.stream().map(from -> from.mean(adverse::deviation)).toList()),
        base.variation());
  }

  /**
   * A borrowed rate is no surer than a neighbour's, so the counts of fills are averaged, not added.
   */
  private static RateBasis basis(Neighbours from, IntFunction<RateBasis> ofOption) {
    return new RateBasis(
        ofOption.apply(from.nearest()).source(),
        from.mean(option -> ofOption.apply(option).fills()),
        from.mean(option -> ofOption.apply(option).proxyPerSecond()));
  }
}
