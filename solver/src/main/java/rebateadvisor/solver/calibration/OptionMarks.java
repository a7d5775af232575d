package rebateadvisor.solver.calibration;

import java.io.IOException;
import java.time.Duration;
import rebateadvisor.solver.internal.fills.PendingMarks;
import rebateadvisor.solver.internal.state.StateCodec;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.market.Spreads;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Side;

/**
 * Takes the mark-outs of one option's fills, both the imagined ones and the makers' own. A fill
 * whose wait crosses a gap, a halt or the end of the data is never marked.
 */
final class OptionMarks {
  private static final double NANOS_PER_POINT = 1e9;

  private final Book book;
  private final PendingMarks pending;

  /**
   * The half spread beyond the top level, in price points. The model counts a wider spread as that
   * level, so this part of her edge is credited against her loss.
   */
  private double extraEdge;

  OptionMarks(Book book, Duration wait) {
    this.book = book;
    pending = new PendingMarks(wait);
  }

  void stand(Event.Quote usable) {
    pending.stand(usable);
    int ticks = Spreads.ticks(usable, book.ladder());
    double beyondShare = Math.max(0, 1 - (double) book.spreadLevels() / ticks);
    extraEdge =
        beyondShare * (double) (usable.askNanos() - usable.bidNanos()) / (2 * NANOS_PER_POINT);
  }

  void fill(long tsNanos, Side side, int slot, double lots, boolean makersOwn) {
    double fromPrice = pending.mid() - side.lotsPerFill() * extraEdge;
    pending.add(tsNanos, 2 * slot + (makersOwn ? 1 : 0), lots, side, fromPrice);
  }

  void markUpTo(long tsNanos, Counts counts) {
    pending.markUpTo(
        tsNanos,
        (mark, lost) ->
            (mark.tag() % 2 == 1 ? counts.makers().markouts() : counts.markouts())
                .add(mark.tag() / 2, mark.lots(), lost));
  }

  void abandon() {
    pending.abandon();
  }

  void transfer(StateCodec codec) throws IOException {
    extraEdge = codec.value(extraEdge);
    pending.transfer(codec);
  }
}
