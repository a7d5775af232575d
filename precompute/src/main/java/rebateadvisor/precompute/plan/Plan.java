package rebateadvisor.precompute.plan;

import java.util.List;

/**
 * The lines of several books that take the most off the spread for a month's budget.
 *
 * @param curve in rising order, through the plan's own point
 * @param fullCost money a month, were every line paid
 * @param exhaustive whether every choice was designed, so that the curve is exact and no plan is
 *     better
 */
public record Plan(
    Outlook outlook, double budget, List<Point> curve, double fullCost, boolean exhaustive) {
  /** The most that some budget can buy. */
  public record Point(double costPerMonth, double ticksSaved) {}
}
