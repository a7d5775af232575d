package rebateadvisor.solver.design;

import rebateadvisor.solver.model.Rebate;
import rebateadvisor.solver.model.Regime;

/**
 * The schedule for one option, side, spread and risk node, in price points. The LUB and MFR are per
 * contract of an improving quote if the option is {@linkplain
 * rebateadvisor.solver.model.Model#paysPerContract paid so}, and otherwise per second.
 *
 * @param lub the most that the other regime may be paid (Eq. 41-42)
 * @param mfr the target rate less the LUB
 * @param improveRebate per second, as are the touch rebate and the quoting gain
 * @param feasible false for a touch target that no schedule within Eq. 8 can hold
 * @param verified whether her best response is the target at every time, whatever the other spreads
 * @param quotingGain the least H + F on target; below 0 she would rather not quote
 * @param free outside the band, or on a line that a payable schedule waives: nothing is asked of
 *     her. The row counts as feasible and verified, and its target and bounds are those that would
 *     hold inside. A rate per contract is paid here too
 * @param improvePerContract the same at every node, as is the touch's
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
    boolean free,
    double improvePerContract,
    double touchPerContract) {
  /** A row that pays nothing per contract. */
  public RebateRow(
      Regime target,
      double lub,
      double mfr,
      double improveRebate,
      double touchRebate,
      boolean feasible,
      boolean verified,
      double quotingGain,
      boolean free) {
    this(target, lub, mfr, improveRebate, touchRebate, feasible, verified, quotingGain, free, 0, 0);
  }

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

  /** Nothing if she stands aside. */
  public Rebate rebate(Regime regime) {
    return switch (regime) {
      case IMPROVE -> new Rebate(improveRebate, improvePerContract);
      case TOUCH -> new Rebate(touchRebate, touchPerContract);
      case STAND_ASIDE -> Rebate.NONE;
    };
  }
}
