package rebateadvisor.app.input;

import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.models.catalog.BookVersion;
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
  private final OrderArrivals queue = new OrderArrivals();

  private long newestNanos;
  private long marketNanos;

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

  /** See {@link StandingQuotes#endedBy}. */
  public List<Event.TwoSided> endQuotes(Event event, long lastMarketNanos) {
    List<Event.TwoSided> ended = quotes.endedBy(event, lastMarketNanos);
    for (Event.TwoSided quote : ended) {
      if (quote instanceof Event.Quote) {
        lastUsableQuotes.remove(quote.symbol());
      }
    }
    return ended;
  }

  /** The quotes, for what they say beyond {@link #ambientQuote}. */
  public StandingQuotes quotes() {
    return quotes;
  }

  /** {@link OpenOrders} keeps it up, where the lot is shared. */
  public OrderArrivals queue() {
    return queue;
  }

  /** The time of the newest quote, trade or status, by which options expire. */
  public long marketNanos() {
    return marketNanos;
  }

  private boolean keep(Event event) {
    if (event.showsMarket()) {
      marketNanos = Math.max(marketNanos, event.tsNanos());
    }
    if (event instanceof Event.OfMaker ofMaker && !(event instanceof Event.CancelAll)) {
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

  /** A maker stays, even with no position left. */
  public void forgetSymbols(Predicate<String> which) {
    quotes.forgetSymbols(which);
    queue.forgetSymbols(which);
    lastUsableQuotes.keySet().removeIf(which);
    statuses.keySet().removeIf(which);
    positionsByMaker.values().forEach(positions -> positions.keySet().removeIf(which));
  }

  /** Whether a quote without a spread stands over an earlier one that had one. */
  public boolean lastUsableIsCovered(String symbol) {
    Event.Quote usable = lastUsableQuotes.get(symbol);
    Event.Quote standing = quotes.ofFeed(symbol);
    return usable != null
        && (standing == null
            || standing.tsNanos() != usable.tsNanos()
            || QuoteCondition.of(standing, TradingState.OPEN) != QuoteCondition.OK);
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

  /**
   * Where the positions of these holders put her on her tables' grid. With none she is flat, and an
   * option that has expired counts for nothing.
   */
  public RiskGrid.Placement place(
      String maker, List<String> holders, BookVersion served, IntPredicate expired) {
    double[] lots = new double[served.symbols().size()];
    double hedgeDelta = 0;
    for (String holder : holders) {
      for (Event.Position position : positionsByMaker.getOrDefault(holder, Map.of()).values()) {
        int option = served.optionOf(position.symbol());
        if (option >= 0 && !expired.test(option)) {
          lots[option] += served.book().lots(position.quantity());
        }
        hedgeDelta +=
            served.book().lots(served.hedgeDelta(position.symbol()) * position.quantity());
      }
    }
    return served.grid(maker).place(lots, hedgeDelta);
  }

  /** Null if she has none in this symbol. */
  public Event.@Nullable Position position(String maker, String symbol) {
    return positionsByMaker.getOrDefault(maker, Map.of()).get(symbol);
  }

  /** Sets a position that is counted from fills, whatever the time of the one before. */
  public void hold(Event.Position counted) {
    knownMakers.add(counted.maker());
    positionsByMaker
        .computeIfAbsent(counted.maker(), maker -> new HashMap<>())
        .put(counted.symbol(), counted);
    newestNanos = Math.max(newestNanos, counted.tsNanos());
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

  /** Puts the event unless a newer one is there. Of equal times the later arrival wins. */
  private static <E extends Event> boolean keepNewest(Map<String, E> byKey, String key, E event) {
    E standing = byKey.get(key);
    if (standing != null && standing.tsNanos() > event.tsNanos()) {
      return false;
    }
    byKey.put(key, event);
    return true;
  }
}
