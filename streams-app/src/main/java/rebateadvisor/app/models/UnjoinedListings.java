package rebateadvisor.app.models;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import rebateadvisor.app.state.BookStore;
import rebateadvisor.app.state.StoredJson;
import rebateadvisor.precompute.events.EventJson;
import rebateadvisor.solver.market.Event;

/**
 * One book's listings whose model failed or waits for approval. They are tried again, after a wait
 * that doubles, until they join or expire.
 */
final class UnjoinedListings {
  private static final StoredJson<Stored> STORED = StoredJson.of("unjoined", Stored.class);
  private static final Duration FIRST_WAIT = Duration.ofMinutes(5);

  /** The ledger waits for each try, so they grow rare: at last one in about ten hours. */
  private static final int MAX_DOUBLINGS = 7;

  /** The listings are in their JSON as events. */
  private record Stored(List<String> listings, long retryNanos, int tries) {}

  private final BookStore store;
  private final Map<String, Event.Listing> bySymbol = new TreeMap<>();
  private long retryNanos;
  private int tries;

  UnjoinedListings(BookStore store) {
    this.store = store;
    Stored stored = store.read(STORED).orElse(new Stored(List.of(), 0, 0));
    for (String json : stored.listings) {
      Event.Listing listing = (Event.Listing) EventJson.parse(json.getBytes(UTF_8));
      bySymbol.put(listing.symbol(), listing);
    }
    retryNanos = stored.retryNanos;
    tries = stored.tries;
  }

  int size() {
    return bySymbol.size();
  }

  boolean has(String symbol) {
    return bySymbol.containsKey(symbol);
  }

  /** {@link Long#MAX_VALUE} for a series that is not among them. */
  long listedNanos(String symbol) {
    Event.Listing listing = bySymbol.get(symbol);
    return listing == null ? Long.MAX_VALUE : listing.tsNanos();
  }

  /** All of them, once their wait is over. */
  List<WaitingListing> dueBy(long tsNanos) {
    return tsNanos < retryNanos
        ? List.of()
        : bySymbol.values().stream()
            .map(listing -> new WaitingListing(retryNanos, listing))
            .toList();
  }

  void add(List<Event.Listing> listings, long nowNanos) {
    tries = bySymbol.isEmpty() ? 0 : tries + 1;
    listings.forEach(listing -> bySymbol.put(listing.symbol(), listing));
    retryNanos = nowNanos + (FIRST_WAIT.toNanos() << Math.min(tries, MAX_DOUBLINGS));
    save();
  }

  void removeIf(Predicate<Event.Listing> which) {
    if (bySymbol.values().removeIf(which)) {
      save();
    }
  }

  private void save() {
    List<String> listings = bySymbol.values().stream().map(EventJson::text).toList();
    store.write(STORED, listings.isEmpty() ? null : new Stored(listings, retryNanos, tries));
  }
}
