package rebateadvisor.app.cli.demo;

import java.util.concurrent.TimeUnit;
import rebateadvisor.app.advice.Advice;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Side;

/** How a simulated maker behaves. */
enum MakerBehaviour {
  /** Quotes and hedges as she is advised. */
  FOLLOWS(true, 0) {
    @Override
    long priceNanos(Advice advice, Event.Quote market, Side side, long tsNanos) {
      return advice.quoting() == null ? Event.NO_PRICE : advice.quoting().side(side).priceNanos();
    }
  },

  /** Sits at the touch, takes breaks, and holds on to a long position just inside her limit. */
  IGNORES(false, 27) {
    @Override
    long priceNanos(Advice advice, Event.Quote market, Side side, long tsNanos) {
      boolean onBreak = TimeUnit.NANOSECONDS.toSeconds(tsNanos) % SHIFT_SECONDS < BREAK_SECONDS;
      boolean holdsOn =
          side == Side.ASK && advice.portfolioDelta().doubleValue() < SELLS_FROM_DELTA;
      boolean atLimit = FOLLOWS.priceNanos(advice, market, side, tsNanos) == Event.NO_PRICE;
      return onBreak || holdsOn || atLimit ? Event.NO_PRICE : market.priceNanos(side);
    }
  };

  private static final long SHIFT_SECONDS = 140;
  private static final long BREAK_SECONDS = 30;
  private static final double SELLS_FROM_DELTA = 13;

  final boolean hedges;

  /** Her position in the book's first option at the start. */
  final long startLots;

  MakerBehaviour(boolean hedges, long startLots) {
    this.hedges = hedges;
    this.startLots = startLots;
  }

  String makerName() {
    return "SIM-" + name();
  }

  /** {@link Event#NO_PRICE} where she does not quote. */
  abstract long priceNanos(Advice advice, Event.Quote market, Side side, long tsNanos);
}
