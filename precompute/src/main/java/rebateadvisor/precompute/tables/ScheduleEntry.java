package rebateadvisor.precompute.tables;

import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;
import rebateadvisor.solver.design.RebateRow;
import rebateadvisor.solver.model.Regime;

/**
 * One schedule row, big-endian.
 *
 * <pre>
 * byte 0      bits 0-1 the target's RegimeCode (stand aside on a closed side), 2 feasible, 3 verified,
 *             4 free
 * bytes 1-40  doubles: LUB, MFR, improve rebate, touch rebate, quoting gain
 * </pre>
 */
final class ScheduleEntry {
  static final int BYTES = 41;
  static final int LUB = 1;
  static final int MFR = 9;
  static final int IMPROVE_REBATE = 17;
  static final int TOUCH_REBATE = 25;

  private static final int QUOTING_GAIN = 33;
  private static final int FEASIBLE = 1 << 2;
  private static final int VERIFIED = 1 << 3;
  private static final int FREE = 1 << 4;
  private static final RebateRow CLOSED =
      new RebateRow(Regime.STAND_ASIDE, Double.NaN, Double.NaN, 0, 0, true, true, Double.NaN);

  private ScheduleEntry() {}

  static void put(ByteBuffer bytes, @Nullable RebateRow rowIfOpen) {
    RebateRow row = rowIfOpen == null ? CLOSED : rowIfOpen;
    int flags =
        RegimeCode.of(row.target())
            | (row.feasible() ? FEASIBLE : 0)
            | (row.verified() ? VERIFIED : 0)
            | (row.free() ? FREE : 0);
    bytes
        .put((byte) flags)
        .putDouble(row.lub())
        .putDouble(row.mfr())
        .putDouble(row.improveRebate())
        .putDouble(row.touchRebate())
        .putDouble(row.quotingGain());
  }

  static @Nullable RebateRow get(RowMap.Cursor row) {
    if (target(row) == Regime.STAND_ASIDE) {
      return null;
    }
    return new RebateRow(
        target(row),
        row.getDouble(LUB),
        row.getDouble(MFR),
        row.getDouble(IMPROVE_REBATE),
        row.getDouble(TOUCH_REBATE),
        (row.getByte(0) & FEASIBLE) != 0,
        verified(row),
        row.getDouble(QUOTING_GAIN),
        free(row));
  }

  static boolean free(RowMap.Cursor row) {
    return (row.getByte(0) & FREE) != 0;
  }

  static Regime target(RowMap.Cursor row) {
    return RegimeCode.toRegime(row.getByte(0));
  }

  static boolean verified(RowMap.Cursor row) {
    return (row.getByte(0) & VERIFIED) != 0;
  }
}
