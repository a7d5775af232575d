package rebateadvisor.precompute.tables;

import java.nio.ByteBuffer;
import rebateadvisor.solver.design.Policy;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.InvalidInputException;
import rebateadvisor.solver.model.Regime;
import rebateadvisor.solver.model.Side;

/**
 * One option's part of a policy row, big-endian.
 *
 * <pre>
 * byte 0     bits 0-1 bid, 2-3 ask, 4-5 unpaid bid, 6-7 unpaid ask: each a RegimeCode
 * bytes 1-2  lots of this option in the hedge, signed
 * </pre>
 */
final class PolicyEntry {
  static final int BYTES = 3;

  private static final int UNPAID_SHIFT = 4;

  private PolicyEntry() {}

  static void put(
      ByteBuffer row,
      Policy policy,
      int state,
      int option,
      int spreadTicks,
      int node,
      int hedgeLots) {
    int regimes = 0;
    for (Side side : Side.values()) {
      Cell cell = new Cell(option, side, spreadTicks);
      regimes |= RegimeCode.of(policy.regime(state, cell, node)) << shift(side);
      regimes |=
          RegimeCode.of(policy.unpaidRegime(state, cell, node)) << (shift(side) + UNPAID_SHIFT);
    }
    if (hedgeLots != (short) hedgeLots) {
      throw new InvalidInputException(
          "a hedge of "
              + hedgeLots
              + " lots is over the tables' limit of 32767; lower maker.max_take");
    }
    row.put((byte) regimes).putShort((short) hedgeLots);
  }

  /** The first byte of an option's entry. */
  static int regimes(RowMap policy, long row, int option) {
    return policy.getByte(row, option * BYTES);
  }

  static Regime regime(int regimes, Side side) {
    return RegimeCode.toRegime(regimes >> shift(side));
  }

  static Regime unpaidRegime(int regimes, Side side) {
    return RegimeCode.toRegime(regimes >> (shift(side) + UNPAID_SHIFT));
  }

  static int hedgeLots(RowMap policy, long row, int option) {
    return policy.getShort(row, option * BYTES + 1);
  }

  private static int shift(Side side) {
    return side == Side.BID ? 0 : 2;
  }
}
