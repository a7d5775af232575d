package rebateadvisor.solver.design;

import rebateadvisor.solver.model.Regime;

/**
 * The schedule for one option, side, spread and risk node, in price points per second.
 *
 * @param lub the most that the other regime may be paid (Eq. 41-42)
 * @param mfr the target rate less the LUB
 * @param feasible false for a touch target that no schedule within Eq. 8 can hold
 * @param verified whether her best response is the target at every time, whatever the other spreads
 * @param quotingGain the least H + F on target; below 0 she would rather not quote
 * @param free outside the band, or on a line that a payable schedule waives: nothing is asked of
 *     her. The row counts as feasible and verified, and its target and bounds are those that would
 *     hold inside
 */
public record RebateRow(
    Regime target,
    double lub,
    double mfr,
    double improveRebate,
    double touchRebate,
    boolean feasible,
    boolean verified,
    double quotingGain,
    boolean free) {
  /** A row whose target holds. */
  public RebateRow(
      Regime target,
      double lub,
      double mfr,
      double improveRebate,
      double touchRebate,
      boolean feasible,
      boolean verified,
      double quotingGain) {
    this(target, lub, mfr, improveRebate, touchRebate, feasible, verified, quotingGain, false);
  }
}
