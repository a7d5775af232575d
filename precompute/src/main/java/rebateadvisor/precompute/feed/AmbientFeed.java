package rebateadvisor.precompute.feed;

import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.market.TradingState;

/**
 * Turns a book's events into those that calibration from files and live drift count. A quote that
 * has ended is emptied, and an option that has expired is closed. In a feed that includes the
 * makers, the feed's quote is counted as the ambient quote; a maker's is counted as itself and, if
 * it moves the ambient quote, as a new one of those too.
 */
public final class AmbientFeed {
  private final long graceNanos;

  public AmbientFeed(Duration grace) {
    graceNanos = grace.toNanos();
  }

  /**
   * The events to count before one that has {@linkplain StandingQuotes#endedBy ended} these quotes.
   */
  public static List<Event> endings(List<Event.TwoSided> ended, long atNanos) {
    return ended.isEmpty()
        ? List.of()
        : ended.stream().<Event>map(quote -> StandingQuotes.emptied(quote, atNanos)).toList();
  }

  /** The events to count in place of one about an option that has expired. */
  public static List<Event> expired(Event.OfOption event) {
    return event.showsMarket()
        ? List.of(new Event.Status(event.tsNanos(), event.symbol(), TradingState.CLOSED))
        : List.of();
  }

  /**
   * The events to count in place of a quote.
   *
   * @param atNanos when it takes effect
   * @param before its option's {@linkplain StandingQuotes#ambient ambient quote} until then
   * @param after the same from then on
   * @param lastMarketNanos the time of the book's latest market event, this one included
   */
  public List<Event> inPlaceOf(
      Event.TwoSided quote,
      long atNanos,
      Event.@Nullable Quote before,
      Event.@Nullable Quote after,
      long lastMarketNanos) {
    boolean ofMaker = quote instanceof Event.MakerQuote;
    // A maker who goes on quoting must not make a dead feed look alive.
    boolean feedIsAlive = atNanos - lastMarketNanos <= graceNanos;
    if (after == null
        || !feedIsAlive
        || (after.equals(before) && (ofMaker || quote.tsNanos() < atNanos))) {
      return ofMaker ? List.of(quote) : List.of();
    }
    String symbol = after.symbol();
    Event ambient =
        new Event.Quote(
            atNanos, symbol, after.bidNanos(), after.bidSize(), after.askNanos(), after.askSize());
    return ofMaker ? List.of(ambient, quote) : List.of(ambient);
  }
}
