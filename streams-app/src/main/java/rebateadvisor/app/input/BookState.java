package rebateadvisor.app.input;

import static rebateadvisor.precompute.feed.StandingQuotes.keepNewest;

import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.models.catalog.ServedBook;
import rebateadvisor.precompute.feed.StandingQuotes;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.market.QuoteCondition;
import rebateadvisor.solver.market.TradingState;
import rebateadvisor.solver.model.TickLadder;
import rebateadvisor.solver.scheme.RiskGrid;

/**
 * What stands in one book now: the newest quotes, statuses and positions. Each option, and each
 * maker in each option, keeps its own time. It does not depend on the model, so it outlives a
 * change of tables. Advice and the ledger each keep one for a book, on the stream thread that runs
 * it.
 */
public final class BookState {
  private final StandingQuotes quotes;
  private final Map<String, Event.Quote> lastUsableQuotes = new HashMap<>();
  private final Map<String, Event.Status> statuses = new HashMap<>();
  private final Map<String, Map<String, Event.Position>> positionsByMaker = new LinkedHashMap<>();

  private final Set<String> knownMakers = new HashSet<>();

  private long newestNanos;

  /** For a feed whose best prices are already those of the ambient market. */
  public BookState() {
    this(false);
  }

  public BookState(boolean feedIncludesMakers) {
    quotes = new StandingQuotes(feedIncludesMakers);
  }

  /**
   * Keeps the event unless a newer one stands, and says whether it did. Of equal times the later
   * arrival wins.
   */
  public boolean apply(Event event) {
    boolean kept = keep(event);
    if (kept) {
      newestNanos = Math.max(newestNanos, event.tsNanos());
    }
    return kept;
  }

  private boolean keep(Event event) {
    if (event instanceof Event.OfMaker ofMaker) {
      knownMakers.add(ofMaker.maker());
    }
    if (event instanceof Event.Quote quote
        && QuoteCondition.of(quote, TradingState.OPEN) == QuoteCondition.OK) {
      keepNewest(lastUsableQuotes, quote.symbol(), quote);
    }
    if (event instanceof Event.TwoSided quote) {
      return quotes.apply(quote);
    }
    if (event instanceof Event.Status status) {
      return keepNewest(statuses, status.symbol(), status);
    }
    return event instanceof Event.Position position
        && keepNewest(
            positionsByMaker.computeIfAbsent(position.maker(), maker -> new HashMap<>()),
            position.symbol(),
            position);
  }

  /** Every maker that an event has named. */
  public Set<String> knownMakers() {
    return Collections.unmodifiableSet(knownMakers);
  }

  public void forgetMakers(Predicate<String> which) {
    knownMakers.removeIf(which);
    positionsByMaker.keySet().removeIf(which);
    quotes.forgetMakers(which);
  }

  /** Whether a quote without a spread stands over an earlier one that had one. */
  public boolean lastUsableIsCovered(String symbol) {
    Event.Quote usable = lastUsableQuotes.get(symbol);
    return usable != null && !usable.equals(quotes.ofFeed(symbol));
  }

  public Event.@Nullable Quote lastUsableQuote(String symbol) {
    return lastUsableQuotes.get(symbol);
  }

  /** The newest time of any event kept. */
  public long newestNanos() {
    return newestNanos;
  }

  /** The standing quote without the monitored makers; null if there is none on this ladder. */
  public Event.@Nullable Quote ambientQuote(String symbol, TickLadder ladder) {
    return quotes.ambient(symbol, ladder);
  }

  public TradingState tradingState(String symbol) {
    Event.Status status = statuses.get(symbol);
    return status == null ? TradingState.OPEN : status.state();
  }

  public Event.@Nullable MakerQuote makerQuote(String maker, String symbol) {
    return quotes.ofMaker(maker, symbol);
  }

  /** Where her positions put her on her tables' grid. With none reported she is flat. */
  public RiskGrid.Placement place(String maker, ServedBook served) {
    double[] lots = new double[served.symbols().size()];
    double hedgeDelta = 0;
    for (Event.Position position : positionsByMaker.getOrDefault(maker, Map.of()).values()) {
      int option = served.optionOf(position.symbol());
      if (option >= 0) {
        lots[option] = position.quantity() / served.book().lotSize();
      }
      hedgeDelta +=
          served.hedgeDelta(position.symbol()) * position.quantity() / served.book().lotSize();
    }
    return served.tables().of(maker).grid().place(lots, hedgeDelta);
  }

  /** The events that stand. */
  public List<Event> standing() {
    List<Event> events = quotes.all();
    events.addAll(statuses.values());
    positionsByMaker.values().forEach(positions -> events.addAll(positions.values()));

    return events;
  }

  public Set<String> makers() {
    return positionsByMaker.keySet();
  }
}
