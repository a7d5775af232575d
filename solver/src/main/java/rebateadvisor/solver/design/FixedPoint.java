package rebateadvisor.solver.design;

import java.util.Locale;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import rebateadvisor.solver.model.InvalidInputException;
import rebateadvisor.solver.model.Tiers;
import rebateadvisor.solver.scheme.Schedule;
import rebateadvisor.solver.scheme.TimeGrid;

/**
 * Designs a schedule that changes the value it is designed from: pays it, finds φ and the least
 * schedule for that φ, and repeats until the two agree.
 */
final class FixedPoint {
  private static final int MAX_ROUNDS = 400;
  private static final int MAX_ROUNDS_OF_DRAFT = 30;

  /** What is left of the disagreement must vanish in the margin. */
  private static final double SHARE_OF_MARGIN = 1e-2;

  /** Rounding in φ lets the rebates agree no better than this share of the largest. */
  private static final double SHARE_OF_SCALE = 1e-12;

  /** A disagreement this many times the first will not come back. */
  private static final double RUNAWAY = 1e6;

  private static final double RUNAWAY_OF_DRAFT = 10;

  /** A draft has settled when its rebates move by less than this share of the largest. */
  private static final double SHARE_OF_DRAFT = 1e-3;

  /** Added to a draft's rebates, so that the last small moves of φ call for no more rounds. */
  private static final double HEADROOM = 2e-3;

  /**
   * Beyond the band a line is cut back to where it has this much to spare, so that it is cut
   * seldom.
   */
  private static final double SPARE_BEYOND_BAND = 0.02;

  /** The rise by which {@link #feedback} is measured. */
  private static final double TRIAL_RISE = 0.1;

  private final Function<RebateBounds, Allowance> allowances;
  private final @Nullable Tiers tiers;
  private final boolean flat;
  private final int threads;
  private RebateBounds bounds;
  private Margins margins;
  private RateGrid rates;

  /** Where the rates are not paid; null while they are paid everywhere. */
  private @Nullable FreeLines free;

  private int rounds;
  private int maxRounds = MAX_ROUNDS;

  /** Starts from the least schedule for these bounds. {@link LeastRates} has the terms. */
  FixedPoint(
      RebateBounds start,
      Function<RebateBounds, Allowance> allowances,
      @Nullable Tiers tiers,
      boolean flat,
      int threads) {
    this.flat = flat;
    this.allowances = allowances;
    this.tiers = tiers;
    this.threads = threads;
    bounds = start;
    free = start.book().rebate().payable() && !flat ? FreeLines.of(start) : null;
    margins = new Margins(start, allowances.apply(start));
    rates = needed(false);
  }

  /**
   * @param tiers with their edges; null if each node has rebates of its own
   * @throws InvalidInputException if the schedule does not settle
   */
  static Design design(
      RebateBounds start, Allowance allowance, @Nullable Tiers tiers, int threads) {
    FixedPoint point = new FixedPoint(start, bounds -> allowance, tiers, false, threads);
    point.settle(false);
    if (start.book().numerics().timeSteps() == null) {
      point.estimateErrorAnew(point.bounds.time());
      point.settle(false);
    }
    if (tiers == null) {
      point.pay();
    } else {
      point.roundUp();
    }
    return new Design(point.bounds, point.rates, point.margins.largestError(), threads);
  }

  RebateBounds bounds() {
    return bounds;
  }

  Schedule rates() {
    return free == null ? rates : free.unpaidIn(rates);
  }

  /** One round, for a first idea of the schedule. */
  FixedPoint sketch() {
    pay();
    margins = new Margins(bounds, allowances.apply(bounds));
    rates = needed(false);
    return this;
  }

  /** Settles roughly, with margins that follow φ. */
  FixedPoint draft() {
    maxRounds = MAX_ROUNDS_OF_DRAFT;
    settle(true);
    maxRounds += MAX_ROUNDS_OF_DRAFT;
    return this;
  }

  /**
   * By how much her needs rise for each unit more that a settled draft pays. At 1 no rate would do.
   */
  double feedback() {
    RebateBounds raised = bounds.under(rates.times(1 + TRIAL_RISE), bounds.time(), threads);
    RateGrid needed =
        new LeastRates(raised, new Margins(raised, allowances.apply(raised)), tiers, flat, false, 0)
            .schedule();
    double sum = rates.sum();
    return sum > 0 ? (needed.sum() / sum - 1) / TRIAL_RISE : 0;
  }

  /**
   * Makes a draft exact on the model's own time steps, raising it until nothing is short. Lines
   * only ever become free here, so they cannot flip back and forth.
   */
  Design finish(TimeGrid time) {
    if (bounds.book().numerics().timeSteps() == null) {
      estimateErrorAnew(time);
    } else {
      bounds = bounds.under(rates(), time, threads);
    }
    rates = withHeadroom();
    FreeLines lines =
        free != null
            ? free
            : FreeLines.of(bounds)
                .extended(bounds, rates)
                .endingWhereShort(bounds, rates, SPARE_BEYOND_BAND);
    while (true) {
      free = lines.waiving(bounds, rates);
      lines = free;
      pay();
      double lacking = rates.distance(rates.atLeast(needed(false)));
      if (lacking == 0
          && lines.sameAs(lines.waiving(bounds, rates).endingWhereShort(bounds, rates, 0))) {
        return new Design(bounds, rates(), lines, margins.largestError(), threads);
      }
      requireHope(lacking, rates.scale());
      lines = lines.endingWhereShort(bounds, rates, SPARE_BEYOND_BAND);
      rates = lacking == 0 ? rates : rates.atLeast(withHeadroom());
    }
  }

  private void settle(boolean roughly) {
    double margin = bounds.book().rebate().margin();
    Anderson anderson = new Anderson();
    double first = Double.NaN;
    while (true) {
      pay();
      if (roughly) {
        margins = new Margins(bounds, allowances.apply(bounds));
      }
      RateGrid needed = needed(false);
      double apart = rates.distance(needed);
      if (apart
          <= Math.max(
              SHARE_OF_MARGIN * margin,
              (roughly ? SHARE_OF_DRAFT : SHARE_OF_SCALE) * needed.scale())) {
        rates = needed;
        return;
      }
      first = Double.isNaN(first) ? apart : first;
      requireHope(apart, (roughly ? RUNAWAY_OF_DRAFT : RUNAWAY) * first);
      // Paying more at one node lowers the need there, so plain repetition can overshoot for ever.
      rates = rates.withNumbers(anderson.next(rates.numbers(), needed.numbers()));
    }
  }

  /** The steps were chosen for the value under the target rates, which is no longer hers. */
  private void estimateErrorAnew(TimeGrid time) {
    TimeGrid half = new TimeGrid(time.scheme(), time.steps() / 2);
    bounds = StepControl.refine(bounds.under(rates(), half, threads), threads);
    margins = new Margins(bounds, allowances.apply(bounds));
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
    bounds = bounds.under(rates(), bounds.time(), threads);
  }

  private RateGrid needed(boolean rounded) {
    return new LeastRates(bounds, margins, tiers, flat, rounded, 0).schedule();
  }

  private RateGrid withHeadroom() {
    return new LeastRates(bounds, margins, tiers, flat, true, HEADROOM).schedule();
  }

  private void requireHope(double apart, double most) {
    if (rounds >= maxRounds || apart > most) {
      throw new InvalidInputException(
          String.format(
              Locale.ROOT,
              "the schedule does not settle: after %d rounds its rebates still move by %.2g,"
                  + " because raising them changes what her fills are worth by about as much again;"
                  + " narrow rebate.band, lower maker.delta.limit, or raise rebate.margin if that"
                  + " is of the same size%s",
              rounds,
              apart,
              bounds.book().rebate().payable()
                  ? "; or leave rebate.tiers to the solver, and raise maker.delta.limit if she is"
                      + " often near it"
                  : ""));
    }
  }
}
