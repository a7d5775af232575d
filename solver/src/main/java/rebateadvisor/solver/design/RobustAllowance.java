package rebateadvisor.solver.design;

import java.util.Arrays;
import java.util.stream.Stream;
import rebateadvisor.solver.calibration.FillPosterior;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.InvalidInputException;
import rebateadvisor.solver.scheme.BestResponse;
import rebateadvisor.solver.scheme.MakerProblem;
import rebateadvisor.solver.scheme.TimeGrid;

/**
 * The extra gap with which the whole schedule holds on at least {@code rebate.confidence} of the
 * models that the counts of fills leave plausible.
 *
 * <p>Under the paper's kind, her pay on target does not depend on the gaps, so it holds on a model
 * exactly when every gap covers that model's MFR. A first set of draws measures how far each row's
 * MFR strays. A second finds how many of those units each model needs at its worst row, and the
 * allowance is an upper tolerance bound of that one number.
 */
final class RobustAllowance implements Allowance {
  private static final long SEED = 1;
  private static final int SCALING_DRAWS = 64;
  private static final int LEAST_SIZING_DRAWS = 300;
  private static final double WIDENING = 1.15;
  private static final int MAX_WIDENINGS = 12;

  /** The chance that unlucky draws leave the true share below the confidence. */
  private static final double RISK = 0.01;

  private final RebateBounds bounds;
  private final Book book;
  private final int threads;
  private final FillPosterior posterior;

  /** By cell and node: the fourth-power mean of the MFR's change, which heeds skewed rates. */
  private final double[][] scales;

  /** Likewise of her least income on target, which counts if she is free not to quote. */
  private final double[][] incomeScales;

  private final double units;
  private double widening = 1;

  private RobustAllowance(RebateBounds bounds, double confidence, int threads) {
    this.bounds = bounds;
    this.threads = threads;
    book = bounds.book();
    posterior = new FillPosterior(bounds.problem().model(), SEED);
    scales = new double[book.cellCount()][bounds.grid().nodes()];
    incomeScales = new double[scales.length][scales[0].length];
    for (int draw = 0; draw < SCALING_DRAWS; draw++) {
      addFourthPowers(drawBounds());
    }
    for (double[] row : Stream.of(scales, incomeScales).flatMap(Arrays::stream).toList()) {
      Arrays.setAll(row, node -> Math.sqrt(Math.sqrt(row[node] / SCALING_DRAWS)));
    }
    double[] needs = new double[sizingDraws(confidence)];
    Arrays.setAll(needs, draw -> unitsNeeded(drawBounds()));
    Arrays.sort(needs);
    units = needs[needs.length - 1 - missesAllowed(needs.length, confidence)];
    if (units == Double.POSITIVE_INFINITY) {
      throw new InvalidInputException(
          ("rebate.confidence of %s cannot be met: in %s of %s plausible models she improves where"
                  + " the target is the touch, whatever is paid; make those targets improve, set"
                  + " rebate.two_tick: both, or lower the confidence")
              .formatted(
                  confidence,
                  Arrays.stream(needs).filter(Double::isInfinite).count(),
                  needs.length));
    }
  }

  /** The model's kind of schedule, with the allowance for its confidence if it has one. */
  static Design design(RebateBounds bounds, int threads) {
    Double confidence = bounds.book().rebate().scheduleConfidence();
    if (confidence == null) {
      return Kinds.design(bounds, Allowance.NONE, threads);
    }
    RobustAllowance allowance = new RobustAllowance(bounds, confidence, threads);
    return bounds.kind().isPaper()
        ? Kinds.design(bounds, allowance, threads)
        : allowance.widenUntilVerified(confidence);
  }

  @Override
  public double perSecond(Cell cell, int node) {
    return widening * (units * scales[book.cellIndex(cell)][node]);
  }

  @Override
  public double quotingPerSecond(Cell cell, int node) {
    return widening * (units * incomeScales[book.cellIndex(cell)][node]);
  }

  /** Enough that the largest need, at least, is a bound. */
  static int sizingDraws(double confidence) {
    return Math.max(
        LEAST_SIZING_DRAWS, (int) Math.ceil(StrictMath.log(RISK) / StrictMath.log(confidence)));
  }

  /**
   * The most misses that a schedule holding with just this confidence would rarely get away with.
   */
  static int missesAllowed(int draws, double confidence) {
    double exactly = StrictMath.pow(confidence, draws);
    double atMost = exactly;
    for (int misses = 0; ; misses++) {
      exactly *= (draws - misses) * (1 - confidence) / ((misses + 1) * confidence);
      atMost += exactly;
      if (atMost > RISK) {
        return misses;
      }
    }
  }

  /** Other kinds of schedule change her value with their gaps, so the sizing only starts them. */
  private Design widenUntilVerified(double confidence) {
    for (int round = 0; round < MAX_WIDENINGS; round++, widening *= WIDENING) {
      Design design = Kinds.design(bounds, this, threads);
      if (verifiesOnFreshDraws(design, confidence)) {
        return design;
      }
    }
    throw new InvalidInputException(
        ("rebate.confidence of %s cannot be met by this kind of schedule, as wider gaps change what"
                + " a fill is worth to her; lower it, or use rebate.constant or no lift")
            .formatted(confidence));
  }

  /** Every round meets the same draws, so that trying again is no second chance. */
  private boolean verifiesOnFreshDraws(Design design, double confidence) {
    FillPosterior fresh = new FillPosterior(design.model(), SEED + 1);
    int draws = sizingDraws(confidence);
    int missesLeft = missesAllowed(draws, confidence);
    for (int draw = 0; draw < draws && missesLeft >= 0; draw++) {
      MakerProblem problem = MakerProblem.of(fresh.draw());
      TimeGrid time = stable(design.bounds().time(), problem);
      missesLeft -= onTarget(problem.respond(design.schedule(), time, threads)) ? 0 : 1;
    }
    return missesLeft >= 0;
  }

  private boolean onTarget(BestResponse response) {
    return bounds.count(
            bounds.kind().freeToQuote() ? book.cells() : bounds.cells(),
            (cell, node) ->
                !bounds.free(node)
                    && !response.alwaysChooses(bounds.target(cell, node), cell, node))
        == 0;
  }

  private int[] targetedNodes(Cell cell) {
    return Arrays.stream(bounds.problem().openNodes(cell))
        .filter(node -> !bounds.free(node))
        .toArray();
  }

  private RebateBounds drawBounds() {
    MakerProblem problem = MakerProblem.of(posterior.draw());
    return RebateBounds.solve(problem, stable(bounds.time(), problem), threads);
  }

  /** Higher fill rates can need more steps. */
  private static TimeGrid stable(TimeGrid time, MakerProblem problem) {
    return new TimeGrid(
        time.scheme(), (int) Math.max(time.steps(), problem.leastSteps(time.scheme())));
  }

  private void addFourthPowers(RebateBounds drawn) {
    for (Cell cell : book.cells()) {
      for (int node : targetedNodes(cell)) {
        double mfr = drawn.mfr(cell, node) - bounds.mfr(cell, node);
        double income = drawn.leastIncome(cell, node) - bounds.leastIncome(cell, node);
        scales[book.cellIndex(cell)][node] += mfr * mfr * mfr * mfr;
        incomeScales[book.cellIndex(cell)][node] += income * income * income * income;
      }
    }
  }

  /** Infinite if no gap would do. */
  private double unitsNeeded(RebateBounds drawn) {
    if (drawn.hasInfeasibleRows()) {
      return Double.POSITIVE_INFINITY;
    }
    double most = 0;
    for (Cell cell : book.cells()) {
      int index = book.cellIndex(cell);
      for (int node : targetedNodes(cell)) {
        double rise =
            bounds.needsGap(cell, node) ? drawn.mfr(cell, node) - bounds.mfr(cell, node) : 0;
        // No gap is negative (Eq. 8), so a negative MFR is covered already.
        if (rise > 0 && drawn.mfr(cell, node) >= 0) {
          most = Math.max(most, rise / scales[index][node]);
        }
        double fall = bounds.leastIncome(cell, node) - drawn.leastIncome(cell, node);
        if (bounds.kind().freeToQuote() && fall > 0 && drawn.quotingGain(cell, node) < 0) {
          most = Math.max(most, fall / incomeScales[index][node]);
        }
      }
    }
    return most;
  }
}
