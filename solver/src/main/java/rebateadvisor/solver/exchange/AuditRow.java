package rebateadvisor.solver.exchange;

import org.jspecify.annotations.Nullable;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.Regime;

/**
 * The existing schedule at one option, side, spread and risk node with a choice and a target.
 * Rebates and gaps are in price points per second; a gap is the improve rebate less the touch's.
 *
 * @param response her regime under live advice; null if it depends on the other options' spreads
 * @param holds whether she keeps to the target at every time, whatever the other spreads
 * @param breakEvenGap an improve target holds with a gap above this, and a touch target with one at
 *     or below it, at the value that the existing schedule gives her
 * @param timeShare of all time, spent at this spread and node
 * @param offTargetShare of all time, spent here and off target
 * @param paidPerHour money, as are the next two
 * @param paidOffTargetPerHour the part paid while she is off target
 * @param overpaidPerHour the part of the gap, paid while she improves on target, that she would
 *     have improved without
 */
public record AuditRow(
    Cell cell,
    int node,
    Regime target,
    @Nullable Regime response,
    boolean holds,
    double improveRebate,
    double touchRebate,
    double breakEvenGap,
    double timeShare,
    double offTargetShare,
    double paidPerHour,
    double paidOffTargetPerHour,
    double overpaidPerHour) {

  /** How far the gap could fall with her still improving, but not below zero (Eq. 8). */
  public double excessGap() {
    return excessGap(target, holds, improveRebate - touchRebate, breakEvenGap);
  }

  static double excessGap(Regime target, boolean holds, double gap, double breakEvenGap) {
    return holds && target == Regime.IMPROVE ? Math.max(0, gap - Math.max(0, breakEvenGap)) : 0;
  }
}
