package rebateadvisor.app.models;

import java.time.Duration;
import java.time.ZoneId;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.config.ServiceConfig;
import rebateadvisor.app.models.catalog.Routes;
import rebateadvisor.precompute.listing.ListedModel;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Option;
import rebateadvisor.solver.model.Symbols;

/**
 * The listings and expiries that one new model takes in. A batch starts at a listing or an expiry,
 * and takes each listing that follows until the market has traded for a window with none. That
 * depends on event times alone, so the live ledger and one run from files make the same models.
 *
 * <p>Make one with {@link #next}, and show it the book's market events from its start, in time
 * order.
 */
public final class ListingBatch {
  /** Listings that never pause must not hold up the ledger for good. */
  private static final int MAX_WINDOWS = 30;

  private final long fromNanos;
  private final long windowNanos;
  private final List<WaitingListing> listings;
  private final Map<String, Long> listedNanosBySymbol = new HashMap<>();
  private int taken;
  private long firstMarketNanos = Long.MAX_VALUE;
  private long tradingSinceNanos = Long.MAX_VALUE;
  private long closedNanos = Long.MAX_VALUE;

  private ListingBatch(Book book, long fromNanos, Duration window, List<WaitingListing> listings) {
    this.fromNanos = fromNanos;
    this.listings = listings;
    windowNanos = window.toNanos();
    for (Option option : book.options()) {
      listedNanosBySymbol.put(Symbols.canonical(option.symbol()), option.listing().listedNanos());
    }
    listings.forEach(
        each -> listedNanosBySymbol.put(each.listing().symbol(), each.listing().tsNanos()));
  }

  /**
   * Null if no listing waits and nothing is left to expire.
   *
   * @param waiting in {@link WaitingListing#ORDER}. One that the book has, or cannot take, is
   *     passed over
   * @param lastStartNanos of the batch before, by which expiries have been dealt with
   * @param earliestNanos no model may start before this
   */
  public static @Nullable ListingBatch next(
      Book book,
      List<WaitingListing> waiting,
      long lastStartNanos,
      long earliestNanos,
      ServiceConfig config) {
    ZoneId zone = config.ledger().zone();
    Set<String> known = waiting.isEmpty() ? Set.of() : Routes.symbols(book);
    Map<String, WaitingListing> fresh = new LinkedHashMap<>();
    for (WaitingListing each : waiting) {
      Event.Listing listing = each.listing();
      if (!known.contains(listing.symbol())
          && ListedModel.objection(book, listing, zone).isEmpty()) {
        fresh.putIfAbsent(listing.symbol(), each);
      }
    }
    long startNanos =
        LongStream.concat(
                IntStream.range(0, book.options().size())
                    .mapToLong(option -> book.expiryNanos(option, zone))
                    .filter(nanos -> nanos > lastStartNanos),
                fresh.values().stream().mapToLong(WaitingListing::atNanos))
            .min()
            .orElse(Long.MAX_VALUE);
    return startNanos == Long.MAX_VALUE
        ? null
        : new ListingBatch(
            book,
            Math.max(startNanos, earliestNanos),
            config.models().listingWindow(),
            List.copyOf(fresh.values()));
  }

  /** When its model starts to hold. */
  public long fromNanos() {
    return fromNanos;
  }

  /** Takes the next market event, and says whether the batch is still open. */
  public boolean staysOpenAt(Event.OfOption market) {
    long tsNanos = market.tsNanos();
    if (tsNanos < listedNanosBySymbol.getOrDefault(market.symbol(), Long.MAX_VALUE)) {
      return true;
    }
    for (; taken < listings.size() && listings.get(taken).atNanos() <= tsNanos; taken++) {
      tradingSinceNanos = Long.MAX_VALUE;
    }
    firstMarketNanos = Math.min(firstMarketNanos, tsNanos);
    tradingSinceNanos = Math.min(tradingSinceNanos, tsNanos);
    if (tsNanos - tradingSinceNanos > windowNanos
        || tsNanos - firstMarketNanos > MAX_WINDOWS * windowNanos) {
      closedNanos = tsNanos;
    }
    return closedNanos == Long.MAX_VALUE;
  }

  /** The time of the market event that closed it; {@link Long#MAX_VALUE} while it is open. */
  public long closedNanos() {
    return closedNanos;
  }

  /** While it is open, all that there are so far. */
  public List<Event.Listing> listings() {
    return listings.stream()
        .filter(each -> each.atNanos() <= closedNanos)
        .map(each -> each.listing())
        .toList();
  }

  /** For an alert or a warning. */
  public static String refusal(Map<String, String> whyBySymbol) {
    return whyBySymbol.size()
        + " listed series cannot join the book, so nothing is advised or paid there. "
        + whyBySymbol.entrySet().stream()
            .limit(3)
            .map(each -> each.getKey() + ": " + each.getValue())
            .collect(Collectors.joining("; "));
  }
}
