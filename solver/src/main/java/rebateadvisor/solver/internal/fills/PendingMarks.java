package rebateadvisor.solver.internal.fills;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.ObjDoubleConsumer;
import rebateadvisor.solver.internal.state.StateCodec;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Side;

/** One option's fills that wait to be marked against its last usable mid a fixed time later. */
public final class PendingMarks {
  /** The price move that follows a fill has levelled off by then. */
  public static final Duration USUAL_WAIT = Duration.ofSeconds(10);

  /** Bounds the memory under a flood of trades. Fills beyond it are not marked. */
  private static final int MAX_PENDING = 10_000;

  private static final double NANOS_PER_POINT = 1e9;

  /**
   * A fill that waits.
   *
   * @param tag what its owner needs to know of it
   * @param fromPrice what the later mid is compared with, in price points
   */
  public record Mark(long dueNanos, int tag, double lots, Side side, double fromPrice) {}

  private final long waitNanos;
  private final Deque<Mark> marks = new ArrayDeque<>();
  private double mid;

  public PendingMarks(Duration wait) {
    waitNanos = wait.toNanos();
  }

  /** A usable quote now stands. */
  public void stand(Event.Quote quote) {
    mid = (quote.bidNanos() + quote.askNanos()) / (2 * NANOS_PER_POINT);
  }

  /** The last usable one, in price points. */
  public double mid() {
    return mid;
  }

  public void add(long tsNanos, int tag, double lots, Side side, double fromPrice) {
    if (marks.size() < MAX_PENDING) {
      marks.add(new Mark(tsNanos + waitNanos, tag, lots, side, fromPrice));
    }
  }

  public boolean isEmpty() {
    return marks.isEmpty();
  }

  /**
   * Tells what each fill that is due by then has lost for each lot, if the mid stands until then.
   */
  public void markUpTo(long tsNanos, ObjDoubleConsumer<Mark> lost) {
    while (!marks.isEmpty() && marks.element().dueNanos <= tsNanos) {
      Mark mark = marks.remove();
      lost.accept(mark, mark.side.lotsPerFill() * (mark.fromPrice - mid));
    }
  }

  public void abandon() {
    marks.clear();
  }

  public void transfer(StateCodec codec) throws IOException {
    mid = codec.value(mid);
    codec.each(
        marks,
        new Mark(0, 0, 0, Side.BID, 0),
        mark -> {
          Mark stored =
              new Mark(
                  codec.value(mark.dueNanos),
                  codec.value(mark.tag),
                  codec.value(mark.lots),
                  codec.value(mark.side == Side.BID) ? Side.BID : Side.ASK,
                  codec.value(mark.fromPrice));
          if (codec.reads()) {
            marks.add(stored);
          }
        });
  }
}
