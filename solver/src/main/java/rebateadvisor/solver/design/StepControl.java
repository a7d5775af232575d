package rebateadvisor.solver.design;

import java.util.Locale;
import java.util.stream.Stream;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.InvalidInputException;
import rebateadvisor.solver.model.RebateTerms;
import rebateadvisor.solver.scheme.MakerProblem;
import rebateadvisor.solver.scheme.TimeGrid;

/**
 * Doubles the steps until every MFR is within 0.1% of itself plus 1% of the least positive target
 * rate.
 */
final class StepControl {
  private static final double SHARE_OF_MFR = 1e-3;
  private static final double SHARE_OF_TARGET_RATE = 1e-2;

  /** Stands in for the target rate when none is positive. */
  private static final double SHARE_OF_LARGEST_MFR = 1e-3;

  /** Likewise for a payable schedule, whose rates are of the size of its MFRs. */
  private static final double PAYABLE_SHARE_OF_LARGEST_MFR = 0.1;

  /**
   * A rate per contract pays its error with every fill: this share of the rate, or of a tick if
   * that is more.
   */
  private static final double SHARE_OF_RATE_PER_CONTRACT = 2e-3;

  /** Two coarser solves than this can agree by chance. */
  private static final int FIRST_STEPS = 32;

  private static final int MAX_STEPS = 1 << 19;

  private StepControl() {}

  static TimeGrid firstSteps(MakerProblem problem) {
    double stable = problem.leastSteps(TimeGrid.Scheme.IMEX);
    if (2 * stable > MAX_STEPS) {
      throw new InvalidInputException(
          String.format(
              Locale.ROOT,
              "the horizon times the take and fill rates needs %,.0f time steps, over the limit of"
                  + " %,d; shorten maker.horizon_seconds, lower maker.take_rate or make it instant,"
                  + " or set numerics.time_steps",
              2 * stable,
              MAX_STEPS));
    }
    return new TimeGrid(TimeGrid.Scheme.IMEX, Math.max(FIRST_STEPS, (int) stable));
  }

  static RebateBounds refine(RebateBounds coarse, int threads) {
    if (2 * coarse.time().steps() <= MAX_STEPS) {
      return settle(coarse.refined(threads), threads);
    }
    throw new InvalidInputException(
        String.format(
            Locale.ROOT,
            "the rebates did not settle to 1%% of the least positive rebate.target_rate in %,d time"
                + " steps; raise that rate, shorten maker.horizon_seconds, or set"
                + " numerics.time_steps",
            coarse.time().steps()));
  }

  /** From bounds that know their error. */
  static RebateBounds settle(RebateBounds bounds, int threads) {
    return withinTolerance(bounds) ? bounds : refine(bounds, threads);
  }

  private static boolean withinTolerance(RebateBounds bounds) {
    RebateTerms terms = bounds.book().rebate();
    RebateBounds.RowTest counts = (cell, node) -> !(terms.payable() && bounds.free(cell, node));
    double largestMfr =
        Math.max(
            0,
            bounds.largest(
                bounds.cells(), counts, (cell, node) -> Math.abs(bounds.mfr(cell, node))));
    // The most by which an error passes its share of its own MFR.
    double largestExcess =
        bounds.largest(
            bounds.cells(),
            counts,
            (cell, node) ->
                bounds.error(cell, node) - SHARE_OF_MFR * Math.abs(bounds.mfr(cell, node)));

    Stream<Double> overridden =
        terms.kind().overrides().stream().flatMap(override -> override.targetRates().stream());
    double share = terms.payable() ? PAYABLE_SHARE_OF_LARGEST_MFR : SHARE_OF_LARGEST_MFR;
    double rate =
        Stream.concat(terms.targetRates().stream(), overridden)
            .filter(target -> target > 0)
            .min(Double::compare)
            .orElse(share * largestMfr);
    return largestExcess <= SHARE_OF_TARGET_RATE * rate
        && bounds.count(
                bounds.cells().stream().filter(bounds.pay()::perContract).toList(),
                (cell, node) -> counts.at(cell, node) && coarsePerContract(bounds, cell, node))
            == 0;
  }

  private static boolean coarsePerContract(RebateBounds bounds, Cell cell, int node) {
    double tickPerSecond = bounds.unitsPerSecond(cell) * bounds.problem().income(cell).tick();
    return bounds.incomeError(cell, node)
        > SHARE_OF_RATE_PER_CONTRACT
            * Math.max(tickPerSecond, Math.abs(bounds.leastIncome(cell, node)));
  }
}
