package rebateadvisor.solver.design;

import java.util.Locale;
import org.jspecify.annotations.Nullable;
import rebateadvisor.solver.model.InvalidInputException;
import rebateadvisor.solver.model.Tiers;
import rebateadvisor.solver.scheme.TimeGrid;

/**
 * Designs a schedule that changes the value it is designed from: pays it, finds φ and the least
 * schedule for that φ, and repeats until the two agree.
 */
final class FixedPoint {
  private static final int MAX_ROUNDS = 400;

  /** What is left of the disagreement must vanish in the margin. */
  private static final double SHARE_OF_MARGIN = 1e-2;

  /** Rounding in φ lets the rebates agree no better than this share of the largest. */
  private static final double SHARE_OF_SCALE = 1e-12;

  /** A disagreement this many times the first will not come back. */
  private static final double RUNAWAY = 1e6;

  private final Allowance allowance;
  private final @Nullable Tiers tiers;
  private final int threads;
  private RebateBounds bounds;
  private Margins margins;
  private RateGrid rates;
  private int rounds;

  private FixedPoint(RebateBounds start, Allowance allowance, @Nullable Tiers tiers, int threads) {
    this.allowance = allowance;
    this.tiers = tiers;
    this.threads = threads;
    bounds = start;
    margins = new Margins(start, allowance);
    rates = needed(false);
  }

  /**
   * @param tiers with their edges; null if each node has rebates of its own
   * @throws InvalidInputException if the schedule does not settle
   */
  static Design design(
      RebateBounds start, Allowance allowance, @Nullable Tiers tiers, int threads) {
    FixedPoint point = new FixedPoint(start, allowance, tiers, threads);
    point.settle();
    if (start.problem().model().book().numerics().timeSteps() == null) {
      point.estimateErrorAnew();
      point.settle();
    }
    if (tiers == null) {
      point.pay();
    } else {
      point.roundUp();
    }
    return new Design(point.bounds, point.rates, point.margins.largestError(), threads);
  }

  private void settle() {
    double margin = bounds.problem().model().book().rebate().margin();
    Anderson anderson = new Anderson();
    double first = Double.NaN;
    while (true) {
      pay();
      RateGrid needed = needed(false);
      double apart = rates.distance(needed);
      if (apart <= Math.max(SHARE_OF_MARGIN * margin, SHARE_OF_SCALE * needed.scale())) {
        rates = needed;
        return;
      }
      first = Double.isNaN(first) ? apart : first;
      requireHope(apart, RUNAWAY * first);
      // Paying more at one node lowers the need there, so plain repetition can overshoot for ever.
      rates = rates.withNumbers(anderson.next(rates.numbers(), needed.numbers()));
    }
  }

  /** The steps were chosen for the value under the target rates, which is no longer hers. */
  private void estimateErrorAnew() {
    TimeGrid half = new TimeGrid(bounds.time().scheme(), bounds.time().steps() / 2);
    bounds = StepControl.refine(bounds.under(rates, half, threads), threads);
    margins = new Margins(bounds, allowance);
    rates = needed(false);
  }

  /** Rounding moves φ too. Figures only ever rise here, so they cannot flip back and forth. */
  private void roundUp() {
    rates = needed(true);
    while (true) {
      pay();
      RateGrid raised = rates.atLeast(needed(true));
      double apart = rates.distance(raised);
      if (apart == 0) {
        return;
      }
      requireHope(apart, raised.scale());
      rates = raised;
    }
  }

  private void pay() {
    rounds++;
    bounds = bounds.under(rates, bounds.time(), threads);
  }

  private RateGrid needed(boolean rounded) {
    return new LeastRates(bounds, margins, tiers, rounded).schedule();
  }

  private void requireHope(double apart, double most) {
    if (rounds >= MAX_ROUNDS || apart > most) {
      throw new InvalidInputException(
          String.format(
              Locale.ROOT,
              "the schedule does not settle: after %d rounds its rebates still move by %.2g,"
                  + " because raising them changes what her fills are worth by about as much again;"
                  + " narrow rebate.band, lower maker.delta.limit, or raise rebate.margin if that"
                  + " is of the same size",
              rounds,
              apart));
    }
  }
}
