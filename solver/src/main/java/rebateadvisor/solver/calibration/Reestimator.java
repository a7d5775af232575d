package rebateadvisor.solver.calibration;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import rebateadvisor.solver.model.AdverseSelection;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.FillRate;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.Regime;
import rebateadvisor.solver.model.SpreadDynamics;
import rebateadvisor.solver.model.SpreadJumps;
import rebateadvisor.solver.model.SpreadShares;

/**
 * Updates a model from a short run of counts: the {@link Estimator#STOPPED_CLOCK} rates where the
 * counts are thick, and the old model's where they are thin.
 */
public final class Reestimator {
  /** The weight of an old rate, in events. It says that a rate is known to about a fifth. */
  static final double PRIOR_EVENTS = 20;

  private static final double PRIOR_SHARE_SECONDS = 60;

  private final Model old;
  private final Book book;
  private final Counts counts;

  public Reestimator(Model old, Counts counts) {
    this.old = old;
    this.counts = counts;
    book = old.book();
    if (!counts.fit(book)) {
      throw new IllegalArgumentException("the counts are not those of " + book.name());
    }
  }

  /** A thin cell keeps its old rate, scaled as its option's and its book's fills have moved. */
  List<FillRate> proxyRates() {
    List<FillRate> seen = new FillEstimator(book, counts, Estimator.STOPPED_CLOCK).proxyRates();

    double bookRatio = ratio(book.cells(), Regime.IMPROVE, 1, 1);
    List<FillRate> rates = new ArrayList<>();
    for (int option = 0; option < book.options().size(); option++) {
      List<Cell> ofOption = book.cells(option);
      double improveRatio = ratio(ofOption, Regime.IMPROVE, bookRatio, PRIOR_EVENTS);
      double touchRatio = ratio(ofOption, Regime.TOUCH, improveRatio, PRIOR_EVENTS);
      for (Cell cell : ofOption) {
        FillRate estimate = seen.get(book.cellIndex(cell));
        double improve = fillRate(cell, Regime.IMPROVE, estimate, improveRatio);
        rates.add(
            new FillRate(
                Math.min(improve, fillRate(cell, Regime.TOUCH, estimate, touchRatio)), improve));
      }
    }
    return rates;
  }

  /** With {@code minDirectFills} of the makers' own fills marked, a loss is theirs. */
  public AdverseSelection adverseSelection(int minDirectFills) {
    return new MarkoutEstimator(book, counts, minDirectFills).update(old);
  }

  /** An option or a state with no usable time keeps its old dynamics. */
  public SpreadDynamics spreads() {
    if (old.spreads() instanceof SpreadShares shares) {
      return shares(shares);
    }
    return counts.secondsUsed(0) > 0 ? jumps((SpreadJumps) old.spreads()) : old.spreads();
  }

  /** Fills seen over fills expected, shrunk toward a prior ratio that counts as so many fills. */
  private double ratio(List<Cell> cells, Regime regime, double prior, double priorFills) {
    double seen = 0;
    double expected = 0;
    for (Cell cell : cells) {
      double rate = old.basis(cell, regime).proxyPerSecond();
      // No scaling of a zero rate explains a fill.
      seen += rate > 0 ? counts.fills(cell, regime) : 0;
      expected += rate * counts.exposureSeconds(cell, regime);
    }
    return (seen + priorFills) / (expected + priorFills / prior);
  }

  private double fillRate(Cell cell, Regime regime, FillRate estimate, double ratio) {
    double prior = old.basis(cell, regime).proxyPerSecond() * ratio;
    double weight =
        weight(counts.fills(cell, regime), prior * counts.exposureSeconds(cell, regime));
    return Estimator.rounded(weight * estimate.perSecond(regime) + (1 - weight) * prior);
  }

  private SpreadJumps jumps(SpreadJumps before) {
    double[] exitRates = before.exitRates();
    double[] exits = new double[exitRates.length];
    counts.jumps().forEach(jump -> exits[jump.from()] += jump.count());
    double[] weights = new double[exits.length];
    // A state that had no way out takes the estimator's row, lest it become absorbing.
    Arrays.setAll(
        weights,
        state ->
            exitRates[state] == 0
                ? 1
                : weight(exits[state], exitRates[state] * counts.secondsInState(state)));
    Map<List<Integer>, Double> rates = new HashMap<>();
    for (SpreadJumps.Jump jump : before.jumps()) {
      rates.put(List.of(jump.from(), jump.to()), (1 - weights[jump.from()]) * jump.perSecond());
    }
    for (SpreadJumps.Jump jump :
        new SpreadEstimator(book, counts, new PriorShare.Observed()).jumps().jumps()) {
      rates.merge(
          List.of(jump.from(), jump.to()), weights[jump.from()] * jump.perSecond(), Double::sum);
    }
    List<SpreadJumps.Jump> jumps = new ArrayList<>();
    rates.forEach(
        (ends, rate) ->
            jumps.add(new SpreadJumps.Jump(ends.get(0), ends.get(1), Estimator.rounded(rate))));
    return new SpreadJumps(before.states(), jumps);
  }

  private SpreadShares shares(SpreadShares before) {
    return SpreadShares.of(
        book,
        cell -> {
          double seconds =
              counts.secondsAtSpread(cell.option(), cell.spreadTicks())
                  + PRIOR_SHARE_SECONDS * before.share(cell.option(), cell.spreadTicks());
          return Estimator.rounded(
              seconds / (counts.secondsUsed(cell.option()) + PRIOR_SHARE_SECONDS));
        });
  }

  /** Events that failed to come are evidence too, so the larger of the two counts. */
  private static double weight(double seen, double expected) {
    double events = Math.max(seen, expected);
    return events / (events + PRIOR_EVENTS);
  }
}
