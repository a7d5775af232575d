package rebateadvisor.app.input.ordering;

import rebateadvisor.solver.market.Event;

/**
 * An event in its place in the order.
 *
 * @param atNanos its own time or, if it came late, the time that had been reached
 */
public record BufferedEvent(long atNanos, Event event) {
  /** Whether it shows that the market's feed was alive at that time. */
  public boolean movesMarketClock() {
    return event.showsMarket() && atNanos == event.tsNanos();
  }
}
