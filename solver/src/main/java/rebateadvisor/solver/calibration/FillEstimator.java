package rebateadvisor.solver.calibration;

import java.util.ArrayList;
import java.util.List;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.FillRate;
import rebateadvisor.solver.model.RateBasis;
import rebateadvisor.solver.model.Regime;

/**
 * Fill rates: the makers' own where they are enough, or else the queue rule's, each shrunk toward
 * its option's rate over both sides and all spreads.
 */
final class FillEstimator {
  static final double PRIOR_FILLS = 0.5;

  private final Book book;
  private final Counts counts;
  private final Estimator estimator;

  private final List<FillRate> proxyRates = new ArrayList<>();

  /** By {@link Counts#slot}. */
  private final double[] priorWeights;

  FillEstimator(Book book, Counts counts, Estimator estimator) {
    this.book = book;
    this.counts = counts;
    this.estimator = estimator;
    priorWeights = new double[2 * book.cellCount()];

    for (int option = 0; option < book.options().size(); option++) {
      List<Cell> ofOption = book.cells(option);
      double pooledTouch = pooled(ofOption, Regime.TOUCH);
      double pooledImprove = pooled(ofOption, Regime.IMPROVE);
      for (Cell cell : ofOption) {
        double touch = Estimator.rounded(rate(cell, Regime.TOUCH, pooledTouch));
        double improve = Estimator.rounded(rate(cell, Regime.IMPROVE, pooledImprove));
        // Eq. 3. The touch rate gives way, as it rests on fewer fills.
        proxyRates.add(new FillRate(Math.min(touch, improve), improve));
      }
    }
  }

  List<FillRate> proxyRates() {
    return proxyRates;
  }

  SourcedRates rates(int minDirectFills, PriorShare.Observed prior) {
    return SourcedRates.of(
        book,
        (cell, regime) -> {
          int index = book.cellIndex(cell);
          double proxy = proxyRates.get(index).perSecond(regime);
          boolean direct = counts.makers().hasRate(cell, regime, minDirectFills);
          prior.add(
              counts.secondsAtSpread(cell.option(), cell.spreadTicks()),
              direct ? 0 : priorWeights[Counts.slot(index, regime)]);
          return direct
              ? SourcedRates.Rate.direct(counts, cell, regime, proxy)
              : SourcedRates.Rate.of(
                  proxy, RateBasis.Source.PROXY, counts.fills(cell, regime), proxy);
        });
  }

  private double pooled(List<Cell> cells, Regime regime) {
    double fills = cells.stream().mapToDouble(cell -> counts.fills(cell, regime)).sum();
    double seconds = cells.stream().mapToDouble(cell -> seconds(cell, regime)).sum();
    return seconds > 0 ? fills / seconds : 0;
  }

  private double rate(Cell cell, Regime regime, double pooledRate) {
    double seconds = seconds(cell, regime);
    double priorWeight;
    if (seconds == 0) {
      priorWeight = 1;
    } else if (estimator == Estimator.PAPER || pooledRate == 0) {
      priorWeight = 0;
    } else {
      priorWeight = PRIOR_FILLS / (PRIOR_FILLS + seconds * pooledRate);
    }
    priorWeights[Counts.slot(book.cellIndex(cell), regime)] = priorWeight;
    double seen = seconds > 0 ? counts.fills(cell, regime) / seconds : 0;
    return priorWeight * pooledRate + (1 - priorWeight) * seen;
  }

  private double seconds(Cell cell, Regime regime) {
    return estimator == Estimator.PAPER
        ? counts.secondsAtSpread(cell.option(), cell.spreadTicks())
        : counts.exposureSeconds(cell, regime);
  }
}
