package rebateadvisor.solver.design;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.Regime;
import rebateadvisor.solver.model.ScheduleKind;
import rebateadvisor.solver.model.Tiers;

/**
 * The least schedule of the model's kind that holds her on target, taking her value φ as given.
 *
 * @param tiers with their edges; null if each node has rebates of its own
 * @param flat one rebate and one gap for each cell, which go on beyond the band
 * @param rounded whether raised rates and gaps are rounded up to a few digits, for publishing
 * @param headroom the share that is added to them before that
 */
record LeastRates(
    RebateBounds bounds,
    Margins margins,
    @Nullable Tiers tiers,
    boolean flat,
    boolean rounded,
    double headroom) {
  private static final MathContext PUBLISHED = new MathContext(4, RoundingMode.CEILING);

  RateGrid schedule() {
    Book book = bounds.book();
    int nodes = bounds.grid().nodes();
    double[][] rates = new double[book.cellCount()][0];
    double[][] gaps = new double[book.cellCount()][0];
    int[] tierOfNode = new int[nodes];
    Arrays.setAll(
        tierOfNode, node -> tiers == null ? node : tiers.tierOf(bounds.grid().delta(node)));
    for (Cell cell : book.cells()) {
      int index = book.cellIndex(cell);
      if (bounds.pay().designedPerSecond(cell)) {
        rates[index] = new double[nodes];
        gaps[index] = new double[nodes];
        if (flat) {
          fillFlat(cell, rates[index], gaps[index]);
        } else {
          fill(cell, tierOfNode, rates[index], gaps[index]);
        }
      } else if (!bounds.pay().held(cell)) {
        rates[index] = new double[] {perContract(cell)};
      }
    }
    if (rounded
        && bounds.kind().lift() != ScheduleKind.Lift.NONE
        && LineAllowance.confidence(bounds.problem().model()) != null) {
      widenGaps(rates, gaps);
    }
    return new RateGrid(book, bounds.pay(), bounds.given(), rates, gaps, rounded);
  }

  /** The touch is paid nothing, so one rate must beat both it and standing aside. */
  private double perContract(Cell cell) {
    double perSecond = 0;
    for (int node : bounds.problem().openNodes(cell)) {
      perSecond = Math.max(perSecond, Math.max(neededGap(cell, node), neededRate(cell, node)));
    }
    return roundUp(perSecond / bounds.unitsPerSecond(cell));
  }

  /**
   * Paying nothing for the touch where she is asked to improve is the widest allowance, and costs
   * nothing.
   */
  private void widenGaps(double[][] rates, double[][] gaps) {
    Book book = bounds.book();
    for (Cell cell : bounds.cells()) {
      int index = book.cellIndex(cell);
      for (int node : bounds.problem().openNodes(cell)) {
        if (bounds.pay().designedPerSecond(cell)
            && bounds.target(cell, node) == Regime.IMPROVE
            && (flat || !bounds.free(node))) {
          gaps[index][node] = rates[index][node];
        }
      }
    }
  }

  private void fillFlat(Cell cell, double[] rates, double[] gaps) {
    int[] open = bounds.problem().openNodes(cell);
    double gap = 0;
    double rate = 0;
    for (int node : open) {
      gap = Math.max(gap, neededGap(cell, node));
      rate = Math.max(rate, neededRate(cell, node));
    }
    gap = roundUp(gap);
    rate = Math.max(roundUp(rate), bounds.kind().lift() == ScheduleKind.Lift.NONE ? 0 : gap);
    for (int node : open) {
      gaps[node] = bounds.target(cell, node) == Regime.IMPROVE ? gap : 0;
      rates[node] = Math.max(rate, bounds.targetRate(cell, node));
    }
  }

  private double neededGap(Cell cell, int node) {
    return bounds.needsGap(cell, node)
        ? Math.max(0, bounds.mfr(cell, node) + margins.perSecond(cell, node))
        : 0;
  }

  /** What keeps her quoting on target. */
  private double neededRate(Cell cell, int node) {
    return bounds.kind().freeToQuote() && !bounds.free(cell, node)
        ? margins.quotingPerSecond(cell, node) - bounds.leastIncome(cell, node)
        : Double.NEGATIVE_INFINITY;
  }

  private void fill(Cell cell, int[] tierOfNode, double[] rates, double[] gaps) {
    ScheduleKind kind = bounds.kind();
    int[] open = bounds.problem().openNodes(cell);
    double lift = 0;
    for (int node : open) {
      gaps[node] = neededGap(cell, node);
      if (kind.lift() == ScheduleKind.Lift.UNIFORM) {
        lift = Math.max(lift, gaps[node] - bounds.targetRate(cell, node));
      }
    }
    int start = 0;
    while (start < open.length) {
      int end = start + 1;
      while (end < open.length && shareRebates(cell, tierOfNode, open[start], open[end])) {
        end++;
      }
      double targetRate = bounds.targetRate(cell, open[start]);
      double rate = targetRate + lift;
      double gap = 0;
      for (int i = start; i < end; i++) {
        gap = Math.max(gap, gaps[open[i]]);
        rate = Math.max(rate, neededRate(cell, open[i]));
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
  private boolean shareRebates(Cell cell, int[] tierOfNode, int node, int other) {
    return (tiers != null && bounds.kind().constant())
        || (tierOfNode[node] == tierOfNode[other]
            && bounds.free(node) == bounds.free(other)
            && bounds.target(cell, node) == bounds.target(cell, other)
            && bounds.targetRate(cell, node) == bounds.targetRate(cell, other));
  }

  private double roundUp(double rate) {
    return rounded
        ? BigDecimal.valueOf(rate * (1 + headroom)).round(PUBLISHED).doubleValue()
        : rate;
  }
}
