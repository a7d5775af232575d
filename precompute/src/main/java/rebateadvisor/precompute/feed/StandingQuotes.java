package rebateadvisor.precompute.feed;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import rebateadvisor.solver.market.Ambient;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.market.Spreads;
import rebateadvisor.solver.model.TickLadder;

/**
 * The newest quote of the feed and of each maker in a book's options, and the <i>ambient</i> market
 * that follows from them: the feed's best prices without the makers' own. For one thread.
 */
public final class StandingQuotes {
  private final Map<String, Event.Quote> feedBySymbol = new HashMap<>();
  private final Map<String, Map<String, Event.MakerQuote>> makersBySymbol = new HashMap<>();
  private final boolean feedIncludesMakers;

  public StandingQuotes(boolean feedIncludesMakers) {
    this.feedIncludesMakers = feedIncludesMakers;
  }

  /** Keeps the quote unless a newer one stands, and says whether it did. */
  public boolean apply(Event.TwoSided quote) {
    return quote instanceof Event.MakerQuote own
        ? keepNewest(
            makersBySymbol.computeIfAbsent(own.symbol(), unused -> new HashMap<>()),
            own.maker(),
            own)
        : keepNewest(feedBySymbol, quote.symbol(), (Event.Quote) quote);
  }

  /** Puts the event unless a newer one is there. Of equal times the later arrival wins. */
  public static <E extends Event> boolean keepNewest(Map<String, E> byKey, String key, E event) {
    E standing = byKey.get(key);
    if (standing != null && standing.tsNanos() > event.tsNanos()) {
      return false;
    }
    byKey.put(key, event);
    return true;
  }

  public Event.@Nullable Quote ofFeed(String symbol) {
    return feedBySymbol.get(symbol);
  }

  public Event.@Nullable MakerQuote ofMaker(String maker, String symbol) {
    return makersBySymbol.getOrDefault(symbol, Map.of()).get(maker);
  }

  /** Null if the feed has no quote on this ladder. */
  public Event.@Nullable Quote ambient(String symbol, TickLadder ladder) {
    Event.Quote feed = feedBySymbol.get(symbol);
    // A quote kept from before a change of ladder may not lie on the new one.
    if (feed == null || Spreads.offLadder(feed, ladder).isPresent()) {
      return null;
    }
    return feedIncludesMakers
        ? Ambient.of(feed, makersBySymbol.getOrDefault(symbol, Map.of()).values(), ladder)
        : feed;
  }

  public List<Event> all() {
    List<Event> events = new ArrayList<>(feedBySymbol.values());
    makersBySymbol.values().forEach(makers -> events.addAll(makers.values()));
    return events;
  }

  public void forgetMakers(Predicate<String> which) {
    makersBySymbol.values().forEach(makers -> makers.keySet().removeIf(which));
  }
}
