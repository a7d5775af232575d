package rebateadvisor.app.advice;

import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.market.QuoteCondition;
import rebateadvisor.solver.market.TradingState;

/**
 * The newest quote, status and positions of one book. It does not depend on the model, so it
 * outlives a change of tables. Each option, and each maker in each option, keeps its own time.
 */
public final class BookState {
  private final Map<String, Event.Quote> quotes = new HashMap<>();
  private final Map<String, Event.Quote> lastUsableQuotes = new HashMap<>();
  private final Map<String, Event.Status> statuses = new HashMap<>();
  private final Map<String, Map<String, Event.Position>> positionsByMaker = new LinkedHashMap<>();
  private long newestNanos;

  /**
   * Keeps the event unless a newer one stands, and says whether it did. Of equal times the later
   * arrival wins.
   */
  public boolean apply(Event event) {
    if (event instanceof Event.Quote quote) {
      if (QuoteCondition.of(quote, TradingState.OPEN) == QuoteCondition.OK) {
        keepNewest(lastUsableQuotes, quote);
      }
      return keepNewest(quotes, quote);
    }
    if (event instanceof Event.Status status) {
      return keepNewest(statuses, status);
    }
    return event instanceof Event.Position position
        && keepNewest(
            positionsByMaker.computeIfAbsent(position.maker(), maker -> new HashMap<>()), position);
  }

  /** Whether a quote without a spread stands over an earlier one that had one. */
  public boolean lastUsableIsCovered(String symbol) {
    Event.Quote usable = lastUsableQuotes.get(symbol);
    return usable != null && !usable.equals(quotes.get(symbol));
  }

  public Event.@Nullable Quote lastUsableQuote(String symbol) {
    return lastUsableQuotes.get(symbol);
  }

  /** The newest time of any event kept. */
  public long newestNanos() {
    return newestNanos;
  }

  QuoteCondition condition(String symbol) {
    Event.Status status = statuses.get(symbol);
    return QuoteCondition.of(
        quotes.get(symbol), status == null ? TradingState.OPEN : status.state());
  }

  Set<String> makers() {
    return positionsByMaker.keySet();
  }

  Collection<Event.Position> positions(String maker) {
    return positionsByMaker.getOrDefault(maker, Map.of()).values();
  }

  private <E extends Event.OfOption> boolean keepNewest(Map<String, E> bySymbol, E event) {
    E standing = bySymbol.get(event.symbol());
    if (standing != null && standing.tsNanos() > event.tsNanos()) {
      return false;
    }
    bySymbol.put(event.symbol(), event);
    newestNanos = Math.max(newestNanos, event.tsNanos());
    return true;
  }
}
