package rebateadvisor.solver.calibration;

import java.io.IOException;
import java.util.Arrays;
import rebateadvisor.solver.internal.state.StateCodec;
import rebateadvisor.solver.market.Standing;
import rebateadvisor.solver.model.Regime;

/**
 * One side of one maker's quote in one option. Her time and fills since the market's last event are
 * held back, as the silence may yet prove to be a gap.
 */
final class MakerSide {

  private final double[] heldNanos = new double[Regime.QUOTED.size()];
  private final double[] heldFills = new double[Regime.QUOTED.size()];
  private Standing standing = Standing.ABSENT;
  private long fillNanos = Long.MIN_VALUE;

  /** The part of a lot that was filled at that time. */
  private double filledLots;

  Regime regime() {
    return standing.regime();
  }

  void rest(Standing now, long nanos) {
    standing = now;
    if (standing != Standing.ABSENT) {
      heldNanos[Regime.QUOTED.indexOf(regime())] += (double) nanos;
    }
  }

  /**
   * A one-lot quote is filled at most once at a time, however large the execution and in however
   * many parts. Gives what the fill adds to that one.
   */
  double lotsAdded(long tsNanos, double lots) {
    double before = tsNanos == fillNanos ? filledLots : 0;
    fillNanos = tsNanos;
    filledLots = Math.min(1, before + lots);
    return filledLots - before;
  }

  void hold(double fills) {
    heldFills[Regime.QUOTED.indexOf(regime())] += fills;
  }

  void confirm(int cellIndex, MakerStretch stretch, Counts counts) {
    for (int i = 0; i < heldNanos.length; i++) {
      int slot = Counts.slot(cellIndex, Regime.QUOTED.get(i));
      if (heldNanos[i] > 0) {
        stretch.expose(slot, heldNanos[i]);
      }
      if (heldFills[i] > 0) {
        if (stretch.close(counts)) {
          counts.makers().addFills(slot, heldFills[i]);
        } else {
          counts.makers().addUse(FillUse.AFTER_OUTAGE, heldFills[i]);
        }
      }
      heldNanos[i] = 0;
      heldFills[i] = 0;
    }
  }

  void discard(Counts counts) {
    counts.makers().addUse(FillUse.NO_MARKET, Arrays.stream(heldFills).sum());
    Arrays.fill(heldNanos, 0);
    Arrays.fill(heldFills, 0);
  }

  void transfer(StateCodec codec) throws IOException {
    standing = Standing.values()[codec.octet(standing.ordinal())];
    fillNanos = codec.value(fillNanos);
    filledLots = codec.value(filledLots);
    for (int i = 0; i < heldNanos.length; i++) {
      heldNanos[i] = codec.value(heldNanos[i]);
      heldFills[i] = codec.value(heldFills[i]);
    }
  }
}
