package rebateadvisor.app.models;

import java.util.Comparator;
import rebateadvisor.solver.market.Event;

/**
 * A listing that no model has taken in yet.
 *
 * @param atNanos its own time or, if it came late, the time that had been reached
 */
public record WaitingListing(long atNanos, Event.Listing listing) {
  /** The order in which listings are taken, whatever that of their arrival. */
  public static final Comparator<WaitingListing> ORDER =
      Comparator.comparingLong(WaitingListing::atNanos)
          .thenComparing(each -> each.listing.symbol());
}
