package rebateadvisor.app.books;

import com.fasterxml.jackson.annotation.JsonProperty;
import rebateadvisor.app.store.Shelf;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.market.TradingState;

/** How far one book has got in event time. Stored as JSON, field by field. */
final class BookClock {
  private static final String SHELF_NAME = "clock";

  /** The time up to which events have been fed to the rules. */
  @JsonProperty long frontierNanos;

  @JsonProperty long latestMarketNanos;

  /** Whether the latest market event closed an option, after which silence is no fault. */
  @JsonProperty boolean closed;

  /** Whether an event has come since accruals were last written ahead of the frontier. */
  @JsonProperty boolean unwritten;

  static BookClock from(Shelf shelf) {
    return shelf.getJson(SHELF_NAME, BookClock.class).orElseGet(BookClock::new);
  }

  void saw(Event event) {
    if (!(event instanceof Event.OfMaker) && event.tsNanos() >= latestMarketNanos) {
      latestMarketNanos = event.tsNanos();
      closed = event instanceof Event.Status status && status.state() == TradingState.CLOSED;
    }
    unwritten |= event.tsNanos() <= latestMarketNanos;
  }

  void save(Shelf shelf) {
    shelf.putJson(SHELF_NAME, this);
  }
}
