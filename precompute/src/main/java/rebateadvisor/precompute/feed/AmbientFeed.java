package rebateadvisor.precompute.feed;

import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import rebateadvisor.solver.market.Ambient;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.TickLadder;

/**
 * Passes a book's events on, in time order, with the makers' own quotes taken out of the feed's.
 */
public final class AmbientFeed {
  private final TickLadder ladder;
  private final Map<String, Event.Quote> feedBySymbol = new HashMap<>();
  private final Map<String, Map<String, Event.MakerQuote>> makersBySymbol = new HashMap<>();

  public AmbientFeed(TickLadder ladder) {
    this.ladder = ladder;
  }

  /** Gives the event to count. A maker's quote that moves the ambient one first sends that. */
  public Event accept(Event event, Consumer<Event.Quote> moved) {
    if (event instanceof Event.Quote feed) {
      feedBySymbol.put(feed.symbol(), feed);
      return ambient(feed);
    }
    if (event instanceof Event.MakerQuote own) {
      Event.Quote feed = feedBySymbol.get(own.symbol());
      Event.Quote before = feed == null ? null : ambient(feed);
      makers(own.symbol()).put(own.maker(), own);
      Event.Quote now = feed == null ? null : ambient(feed);
      if (now != null && !now.equals(before)) {
        moved.accept(
            new Event.Quote(
                own.tsNanos(),
                now.symbol(),
                now.bidNanos(),
                now.bidSize(),
                now.askNanos(),
                now.askSize()));
      }
    }
    return event;
  }

  private Event.Quote ambient(Event.Quote feed) {
    return Ambient.of(feed, makers(feed.symbol()).values(), ladder);
  }

  private Map<String, Event.MakerQuote> makers(String symbol) {
    return makersBySymbol.computeIfAbsent(symbol, unused -> new HashMap<>());
  }
}
