package rebateadvisor.app.models;

import static java.util.Objects.requireNonNull;

import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Option;

/** Puts one book's scheduled model live when its event time comes. */
public record ScheduledChange(ModelLifecycle lifecycle, ZoneId zone) {
  /**
   * The ledger must not pass it under the present model. {@link Long#MAX_VALUE} if none is
   * scheduled.
   */
  public long fromNanos() {
    ModelChange next = lifecycle.state.scheduled;
    return next == null ? Long.MAX_VALUE : requireNonNull(next.fromNanos());
  }

  /**
   * Makes the model pending, and it stays scheduled until that has ended. No other change may be
   * pending.
   */
  public void begin() {
    lifecycle.begin(lifecycle.state.scheduled);
    lifecycle.save();
  }

  /**
   * While that is pending, the series that were listed after it was published, and which it
   * therefore lacks. They must be listed again once it is live.
   */
  public List<Event.Listing> listedMeanwhile() {
    ModelChange next = lifecycle.state.scheduled;
    String live = lifecycle.liveVersion();
    if (next == null || live == null || !next.equals(lifecycle.pending())) {
      return List.of();
    }
    Book book = lifecycle.model(live).book();
    Set<String> kept = Set.copyOf(lifecycle.model(next.version()).book().canonicalSymbols());
    List<Event.Listing> listings = new ArrayList<>();
    for (int index = 0; index < book.options().size(); index++) {
      Option option = book.options().get(index);
      long expiryNanos = book.expiryNanos(index, zone);
      if (!kept.contains(book.canonicalSymbol(index))
          && option.listing().listedNanos() >= lifecycle.state.scheduledNanos
          && expiryNanos > fromNanos()) {
        listings.add(
            new Event.Listing(
                fromNanos(),
                book.name(),
                book.canonicalSymbol(index),
                option.delta().doubleValue(),
                option.vega() == null ? null : option.vega().doubleValue(),
                null,
                null,
                expiryNanos == Long.MAX_VALUE ? null : expiryNanos,
                null));
      }
    }
    return listings;
  }
}
