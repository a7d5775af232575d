package rebateadvisor.solver.design;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import org.jspecify.annotations.Nullable;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.ScheduleKind;
import rebateadvisor.solver.model.Tiers;
import rebateadvisor.solver.scheme.RiskGrid;

/**
 * The least schedule of the model's kind that holds her on target, taking her value φ as given.
 *
 * @param tiers with their edges; null if each node has rebates of its own
 * @param rounded whether raised rates and gaps are rounded up to a few digits, for publishing
 */
record LeastRates(RebateBounds bounds, Margins margins, @Nullable Tiers tiers, boolean rounded) {
  private static final MathContext PUBLISHED = new MathContext(4, RoundingMode.CEILING);

  RateGrid schedule() {
    Book book = bounds.problem().model().book();
    int nodes = bounds.problem().grid().nodes();
    double[][] rates = new double[book.cellCount()][nodes];
    double[][] gaps = new double[book.cellCount()][nodes];
    for (Cell cell : book.cells()) {
      fill(cell, rates[book.cellIndex(cell)], gaps[book.cellIndex(cell)]);
    }
    return new RateGrid(book, rates, gaps, rounded);
  }

  private void fill(Cell cell, double[] rates, double[] gaps) {
    ScheduleKind kind = bounds.kind();
    int[] open = bounds.problem().openNodes(cell);
    double lift = 0;
    for (int node : open) {
      gaps[node] =
          bounds.needsGap(cell, node)
              ? Math.max(0, bounds.mfr(cell, node) + margins.perSecond(cell, node))
              : 0;
      if (kind.lift() == ScheduleKind.Lift.UNIFORM) {
        lift = Math.max(lift, gaps[node] - bounds.targetRate(cell, node));
      }
    }
    int start = 0;
    while (start < open.length) {
      int end = start + 1;
      while (end < open.length && shareRebates(cell, open[start], open[end])) {
        end++;
      }
      double targetRate = bounds.targetRate(cell, open[start]);
      double rate = targetRate + lift;
      double gap = 0;
      for (int i = start; i < end; i++) {
        gap = Math.max(gap, gaps[open[i]]);
        if (kind.freeToQuote() && !bounds.free(open[i])) {
          rate =
              Math.max(
                  rate,
                  margins.quotingPerSecond(cell, open[i]) - bounds.leastIncome(cell, open[i]));
        }
      }
      gap = roundUp(gap);
      rate = rate > targetRate ? roundUp(rate) : targetRate;
      for (int i = start; i < end; i++) {
        gaps[open[i]] = gap;
        rates[open[i]] = kind.lift() == ScheduleKind.Lift.NONE ? rate : Math.max(rate, gap);
      }
      start = end;
    }
  }

  /** A tier is cut where what is asked of her changes. A constant rebate cannot see the band. */
  private boolean shareRebates(Cell cell, int node, int other) {
    if (tiers == null) {
      return false;
    }
    RiskGrid grid = bounds.problem().grid();
    return bounds.kind().constant()
        || (tiers.tierOf(grid.delta(node)) == tiers.tierOf(grid.delta(other))
            && bounds.free(node) == bounds.free(other)
            && bounds.target(cell, node) == bounds.target(cell, other)
            && bounds.targetRate(cell, node) == bounds.targetRate(cell, other));
  }

  private double roundUp(double perSecond) {
    return rounded ? BigDecimal.valueOf(perSecond).round(PUBLISHED).doubleValue() : perSecond;
  }
}
