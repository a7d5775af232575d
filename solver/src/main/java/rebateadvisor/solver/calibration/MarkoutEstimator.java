package rebateadvisor.solver.calibration;

import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import rebateadvisor.solver.model.AdverseSelection;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.Regime;

/**
 * Adverse selection from mark-outs. Bid and ask are pooled, and each spread and regime is shrunk
 * toward a prior: its option's mean or, on an update, its old loss moved as the option's have.
 */
final class MarkoutEstimator {
  /** The weight of the prior, in fills. */
  static final double PRIOR_FILLS = 100;

  private final Book book;
  private final MarkoutCounts proxy;
  private final MarkoutCounts own;
  private final int minDirectFills;

  MarkoutEstimator(Book book, Counts counts, int minDirectFills) {
    this.book = book;
    this.minDirectFills = minDirectFills;
    proxy = counts.markouts();
    own = counts.makers().markouts();
  }

  AdverseSelection estimate() {
    double[] means = IntStream.range(0, book.options().size()).mapToDouble(proxy::mean).toArray();
    return losses(
        (cell, regime) -> means[cell.option()],
        (cell, regime) -> 0,
        option -> Math.sqrt(Math.max(proxy.variance(option), own.variance(option))));
  }

  /**
   * A loss that came from the makers' own fills, and lacks enough new ones, moves with the proxy.
   */
  AdverseSelection update(Model old) {

    double[] shifts = shifts(old);
    return losses(
        (cell, regime) -> old.proxyLoss(cell, regime) + shifts[cell.option()],
        (cell, regime) -> old.lossPerFill(cell, regime) - old.proxyLoss(cell, regime),
        option ->
            proxy.fills(option) >= PRIOR_FILLS
                ? Math.sqrt(proxy.variance(option))
                : old.adverseSelection().deviation(option));
  }

  private AdverseSelection losses(
      ToDoubleBiFunction<Cell, Regime> prior,
      ToDoubleBiFunction<Cell, Regime> beyondProxy,
      IntToDoubleFunction deviation) {
    ToDoubleBiFunction<Cell, Regime> byProxy =
        (cell, regime) -> shrunk(proxy, cell, regime, prior.applyAsDouble(cell, regime));
    return AdverseSelection.of(
        book,
        (cell, regime) ->
            floored(
                own.fillsOfBothSides(cell, regime) >= minDirectFills
                    ? shrunk(own, cell, regime, own.mean(cell.option()))
                    : byProxy.applyAsDouble(cell, regime)
                        + beyondProxy.applyAsDouble(cell, regime)),
        (cell, regime) -> floored(byProxy.applyAsDouble(cell, regime)),
        option -> floored(deviation.applyAsDouble(option)));
  }

  /** By option, how far its mark-outs lie above the old ones, shrunk toward the book's in ticks. */
  private double[] shifts(Model old) {
    double[] excess = new double[book.options().size()];
    for (Cell cell : book.cells()) {
      for (Regime regime : Regime.QUOTED) {
        excess[cell.option()] +=
            proxy.sum(cell, regime) - proxy.fills(cell, regime) * old.proxyLoss(cell, regime);
      }
    }
    double bookTicks =
        IntStream.range(0, excess.length).mapToDouble(i -> excess[i] / old.tick(i)).sum()
            / (IntStream.range(0, excess.length).mapToDouble(proxy::fills).sum()
                + Reestimator.PRIOR_EVENTS);
    return IntStream.range(0, excess.length)
        .mapToDouble(
            i ->
                (excess[i] + Reestimator.PRIOR_EVENTS * bookTicks * old.tick(i))
                    / (proxy.fills(i) + Reestimator.PRIOR_EVENTS))
        .toArray();
  }

  private static double shrunk(MarkoutCounts counts, Cell cell, Regime regime, double prior) {
    return (counts.sumOfBothSides(cell, regime) + PRIOR_FILLS * prior)
        / (counts.fillsOfBothSides(cell, regime) + PRIOR_FILLS);
  }

  /** Under a billionth of a point is rounding in the mids. */
  private static double floored(double points) {
    return points < 1e-9 ? 0 : Estimator.rounded(points);
  }
}
