package rebateadvisor.app.cli.demo;

import java.util.concurrent.TimeUnit;
import rebateadvisor.app.advice.Advice;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Side;

/** How a simulated maker behaves. */
enum MakerBehaviour {
  /** Quotes and hedges as she is advised. */
  FOLLOWS(true, 0),

  /** Two more firms that do the same, so that whoever answers the market first holds the lot. */
  RIVAL_A(true, 0),
  RIVAL_B(true, 0),

  /** Hedges as she is advised, but sits at the touch and takes breaks. */
  IGNORES(true, 0),

  /**
   * Claims the advised quotes, but only flashes them, is never there for a trade, and reports a
   * position that she has not got.
   */
  PRETENDS(false, 0),

  /** Holds on to a long position just inside her limit, far outside the band that is paid. */
  HOARDS(false, 27);

  private static final long SHIFT_SECONDS = 140;
  private static final long BREAK_SECONDS = 30;
  private static final double SELLS_FROM_DELTA = 13;
  private static final double BUYS_UP_TO_DELTA = 14.5;

  final boolean hedges;

  /** Her position in the book's first option at the start. */
  final long startLots;

  MakerBehaviour(boolean hedges, long startLots) {
    this.hedges = hedges;
    this.startLots = startLots;
  }

  String makerName() {
    return "SIM-" + name().replace('_', '-');
  }

  /** {@link Event#NO_PRICE} where she does not quote. */
  long priceNanos(Advice advice, Event.Quote market, Side side, long tsNanos) {
    double delta = advice.portfolioDelta().doubleValue();
    boolean onBreak = TimeUnit.NANOSECONDS.toSeconds(tsNanos) % SHIFT_SECONDS < BREAK_SECONDS;
    boolean keepsHoard = side == Side.ASK ? delta >= SELLS_FROM_DELTA : delta <= BUYS_UP_TO_DELTA;
    return switch (this) {
      case FOLLOWS, RIVAL_A, RIVAL_B, PRETENDS ->
          advice.quoting() == null ? Event.NO_PRICE : advice.quoting().side(side).priceNanos();
      case IGNORES -> onBreak ? Event.NO_PRICE : market.priceNanos(side);
      case HOARDS -> keepsHoard ? market.priceNanos(side) : Event.NO_PRICE;
    };
  }
}
