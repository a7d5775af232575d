package rebateadvisor.app.eventtime;

import java.nio.ByteBuffer;
import rebateadvisor.app.state.BookStore;
import rebateadvisor.app.state.StoredFormat;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.market.TradingState;

/**
 * How far one book has got in event time. It is saved when events leave the buffer; what the others
 * tell is read from them again after a restart.
 *
 * <pre>
 * format (1 byte) | frontier (8 bytes) | latest market event (8 bytes) | closed (1) | unwritten (1)
 * </pre>
 */
final class BookClock {
  private static final String STORED_NAME = "clock";
  private static final StoredFormat FORMAT = StoredFormat.of("the stored clock");

  /** The time up to which events have been fed to the rules. */
  long frontierNanos;

  long latestMarketNanos;

  /** Of the buffered events of {@code rebate.market}, the underlying and Greeks too. Not stored. */
  private long latestFeedNanos;

  /** Of the buffered events of any kind. Not stored. */
  long latestNanos;

  /** Whether the latest market event closed an option, after which silence is no fault. */
  boolean closed;

  /** Whether an event has come since accruals were last written ahead of the frontier. */
  boolean unwritten;

  static BookClock from(BookStore store) {
    byte[] stored = store.get(STORED_NAME);
    return stored == null ? new BookClock() : FORMAT.read(stored, BookClock::read);
  }

  private static BookClock read(ByteBuffer bytes) {
    BookClock clock = new BookClock();
    clock.frontierNanos = bytes.getLong();
    clock.latestMarketNanos = bytes.getLong();
    clock.closed = bytes.get() != 0;
    clock.unwritten = bytes.get() != 0;
    return clock;
  }

  /** A time after every market event that has arrived, which the ledger has not passed. */
  long unseenNanos() {
    return Math.max(frontierNanos, latestFeedNanos() + 1);
  }

  /** The underlying and Greeks move time on for drift, although they pay for none of it. */
  long latestFeedNanos() {
    return Math.max(latestFeedNanos, latestMarketNanos);
  }

  void saw(Event event) {
    latestNanos = Math.max(latestNanos, event.tsNanos());
    // A listing may be dated for the day on which it takes effect.
    if (!(event instanceof Event.OfMaker || event instanceof Event.Listing)) {
      latestFeedNanos = Math.max(latestFeedNanos, event.tsNanos());
    }
    if (event.showsMarket() && event.tsNanos() >= latestMarketNanos) {
      latestMarketNanos = event.tsNanos();
      closed = event instanceof Event.Status status && status.state() == TradingState.CLOSED;
    }
    unwritten |= event.tsNanos() <= latestMarketNanos;
  }

  void save(BookStore store) {
    store.put(
        STORED_NAME,
        FORMAT
            .allocate(2 + 2 * Long.BYTES)
            .putLong(frontierNanos)
            .putLong(latestMarketNanos)
            .put((byte) (closed ? 1 : 0))
            .put((byte) (unwritten ? 1 : 0))
            .array());
  }
}
