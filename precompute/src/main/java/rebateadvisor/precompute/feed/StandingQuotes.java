package rebateadvisor.precompute.feed;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.market.Spreads;
import rebateadvisor.solver.market.TradingState;
import rebateadvisor.solver.model.Side;
import rebateadvisor.solver.model.TickLadder;

/**
 * What still stands of the feed's and the makers' quotes in a book's options, and the
 * <i>ambient</i> market that follows from them: the feed's best prices without the makers' own.
 * Advice, the ledger and calibration all go by it. For one thread.
 */
public final class StandingQuotes {
  /** A silence of the whole book beyond this is a night, which no quote outlives. */
  public static final Duration NIGHT = Duration.ofHours(1);

  /** A quote sent this soon before the market comes back is for the new session. */
  private static final Duration BEFORE_OPEN = Duration.ofMinutes(15);

  private final Map<String, OptionQuotes> bySymbol = new LinkedHashMap<>();
  private final boolean feedIncludesMakers;

  public StandingQuotes(boolean feedIncludesMakers) {
    this.feedIncludesMakers = feedIncludesMakers;
  }

  /** Keeps the quote unless a newer one stands, and says whether it did. */
  public boolean apply(Event.TwoSided quote) {
    return of(quote.symbol()).apply(quote);
  }

  /**
   * Removes and gives the quotes that this event ends: an option's at its close, all after a night,
   * and a maker's at her {@code cancel_all}. Call it before the event is applied.
   *
   * @param lastMarketNanos of the book's latest market event before it; 0 if there was none
   */
  public List<Event.TwoSided> endedBy(Event event, long lastMarketNanos) {
    boolean night =
        event.showsMarket()
            && lastMarketNanos > 0
            && event.tsNanos() - lastMarketNanos > NIGHT.toNanos();
    if (!night && !(event instanceof Event.Status) && !(event instanceof Event.CancelAll)) {
      return List.of();
    }
    List<Event.TwoSided> ended = new ArrayList<>();
    if (night) {
      long upToNanos =
          Math.min(lastMarketNanos + NIGHT.toNanos(), event.tsNanos() - BEFORE_OPEN.toNanos());
      bySymbol.values().forEach(option -> option.end(upToNanos, ended));
    }
    if (event instanceof Event.Status status && status.state() == TradingState.CLOSED) {
      of(status.symbol()).end(status.tsNanos(), ended);
    }
    if (event instanceof Event.CancelAll cancel) {
      for (OptionQuotes option : bySymbol.values()) {
        Event.MakerQuote own = option.makers().get(cancel.maker());
        if (own != null && own.tsNanos() <= cancel.tsNanos()) {
          ended.add(requireNonNull(option.makers().remove(cancel.maker())));
        }
      }
    }
    return ended;
  }

  /** A quote of the same party that has neither side. */
  public static Event.TwoSided emptied(Event.TwoSided quote, long tsNanos) {
    return quote instanceof Event.MakerQuote own
        ? new Event.MakerQuote(
            tsNanos, own.maker(), own.symbol(), Event.NO_PRICE, 0, Event.NO_PRICE, 0)
        : new Event.Quote(tsNanos, quote.symbol(), Event.NO_PRICE, 0, Event.NO_PRICE, 0);
  }

  public Event.@Nullable Quote ofFeed(String symbol) {
    return of(symbol).feed();
  }

  public Event.@Nullable MakerQuote ofMaker(String maker, String symbol) {
    return of(symbol).makers().get(maker);
  }

  /** By maker. Not to be changed. */
  public Map<String, Event.MakerQuote> ofMakers(String symbol) {
    return of(symbol).makers();
  }

  /** Null if the feed has no quote on this ladder. */
  public Event.@Nullable Quote ambient(String symbol, TickLadder ladder) {
    return of(symbol).ambient(ladder);
  }

  /**
   * The spread that a usable ambient quote is paid at, before the model's top level. Where the
   * others' price is unknown it does not go by the makers' own, or they could widen it for a higher
   * rebate.
   */
  public int paidTicks(Event.Quote ambient, TickLadder ladder) {
    return Math.min(Spreads.ticks(ambient, ladder), of(ambient.symbol()).widestPaidTicks());
  }

  /**
   * Whether a feed that includes the makers fails to show this side of her quote, in price or in
   * size.
   *
   * @param filledNanos by maker, when her quote there was last filled
   */
  public boolean hides(Event.MakerQuote own, Side side, ToLongFunction<String> filledNanos) {
    return feedIncludesMakers && of(own.symbol()).hides(own, side, filledNanos);
  }

  /** Whether the feed still shows a price that only makers made, and that they have left. */
  public boolean lagsMakers(String symbol) {
    return feedIncludesMakers && of(symbol).lagsMakers();
  }

  /** Every quote that stands. */
  public List<Event> all() {
    List<Event> events = new ArrayList<>();
    for (OptionQuotes option : bySymbol.values()) {
      events.addAll(option.makers().values());
      Optional.ofNullable(option.feed()).ifPresent(events::add);
    }
    return events;
  }

  public void forgetMakers(Predicate<String> which) {
    bySymbol.values().forEach(option -> option.makers().keySet().removeIf(which));
  }

  public void forgetSymbols(Predicate<String> which) {
    bySymbol.keySet().removeIf(which);
  }

  private OptionQuotes of(String symbol) {
    OptionQuotes option = bySymbol.get(symbol);
    if (option == null) {
      option = new OptionQuotes(feedIncludesMakers);
      bySymbol.put(symbol, option);
    }
    return option;
  }

  /** The contracts that makers quote at the feed's best price. */
  public double makersSize(String symbol, Side side) {
    return of(symbol).makersSize(side);
  }
}
