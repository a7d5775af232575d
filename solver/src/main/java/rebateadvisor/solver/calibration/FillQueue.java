package rebateadvisor.solver.calibration;

import java.io.IOException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import rebateadvisor.solver.internal.fills.QueuedQuote;
import rebateadvisor.solver.internal.state.StateCodec;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Regime;
import rebateadvisor.solver.model.Side;

/** Two imagined one-lot quotes on one side during one interval: one improving, one at the touch. */
public final class FillQueue {

  private final double contractsPerLot;
  private double sizeAhead;
  private double volume;

  public FillQueue(int lotSize) {
    this((double) lotSize);
  }

  public FillQueue(double contractsPerLot) {
    this.contractsPerLot = contractsPerLot;
  }

  /** The side of the standing quote that a trade hit; null inside the spread with no aggressor. */
  public static @Nullable Side sideHit(Event.Trade trade, long bidNanos, long askNanos) {
    if (trade.restingSide() != null) {
      return trade.restingSide();
    }
    if (trade.priceNanos() >= askNanos) {
      return Side.ASK;
    }
    return trade.priceNanos() <= bidNanos ? Side.BID : null;
  }

  /** Starts an interval, with the quote at the touch behind the size that stands there. */
  public void join(double standingSize) {
    sizeAhead = standingSize;
    volume = 0;
  }

  void rest(long nanos, int cellIndex, Counts counts) {
    if (!filledBehind(0)) {
      counts.addExposure(cellIndex, Regime.IMPROVE, nanos);
    }
    if (!filledBehind(sizeAhead)) {
      counts.addExposure(cellIndex, Regime.TOUCH, nanos);
    }
  }

  /** Tells of each quote that this trade fills. */
  public void trade(double size, Consumer<Regime> filled) {
    boolean improveRested = !filledBehind(0);
    boolean touchRested = !filledBehind(sizeAhead);
    volume += size;
    if (improveRested && filledBehind(0)) {
      filled.accept(Regime.IMPROVE);
    }
    if (touchRested && filledBehind(sizeAhead)) {
      filled.accept(Regime.TOUCH);
    }
  }

  private boolean filledBehind(double size) {
    return QueuedQuote.covers(volume, size, contractsPerLot);
  }

  void transfer(StateCodec codec) throws IOException {
    sizeAhead = codec.value(sizeAhead);
    volume = codec.value(volume);
  }
}
