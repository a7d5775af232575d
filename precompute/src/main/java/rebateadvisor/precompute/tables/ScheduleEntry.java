package rebateadvisor.precompute.tables;

import org.jspecify.annotations.Nullable;
import rebateadvisor.solver.design.RebateRow;
import rebateadvisor.solver.model.Regime;

/**
 * One schedule row as it is read, reused so that a lookup allocates nothing.
 *
 * <pre>
 * flags  bits 0-1 the target's RegimeCode (stand aside on a closed side), 2 feasible, 3 verified, 4 free
 * </pre>
 */
final class ScheduleEntry {
  private static final int FEASIBLE = 1 << 2;
  private static final int VERIFIED = 1 << 3;
  private static final int FREE = 1 << 4;
  static final int CLOSED = FEASIBLE | VERIFIED;

  int flags;
  double lub;
  double mfr;
  double improveRebate;
  double touchRebate;
  double quotingGain;
  double improvePerContract;
  double touchPerContract;

  static int flagsOf(RebateRow row) {
    return RegimeCode.of(row.target())
        | (row.feasible() ? FEASIBLE : 0)
        | (row.verified() ? VERIFIED : 0)
        | (row.free() ? FREE : 0);
  }

  /** Null on a closed side. */
  @Nullable RebateRow toRow() {
    if (target() == Regime.STAND_ASIDE) {
      return null;
    }
    boolean feasible = (flags & FEASIBLE) != 0;
    return new RebateRow(
        target(),
        lub,
        mfr,
        improveRebate,
        touchRebate,
        feasible,
        verified(),
        quotingGain,
        free(),
        improvePerContract,
        touchPerContract);
  }

  boolean free() {
    return (flags & FREE) != 0;
  }

  Regime target() {
    return RegimeCode.toRegime(flags);
  }

  boolean verified() {
    return (flags & VERIFIED) != 0;
  }
}
