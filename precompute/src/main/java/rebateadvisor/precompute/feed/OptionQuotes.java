package rebateadvisor.precompute.feed;

import static java.util.Objects.requireNonNull;

import java.util.Comparator;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import rebateadvisor.solver.market.Ambient;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.market.Spreads;
import rebateadvisor.solver.model.Side;
import rebateadvisor.solver.model.TickLadder;

/**
 * The newest quote of the feed and of each maker in one option.
 *
 * <p>A feed that includes the makers hides the others' price wherever the makers alone are at the
 * best. If it gives no next price, the one at which others were last seen stands for it, for as
 * long as that is behind the best. It is kept in the standing quote's next price.
 */
final class OptionQuotes {
  /** Fractional sizes add up with rounding. */
  private static final double SIZE_TOLERANCE = 1e-9;

  private final boolean feedIncludesMakers;
  private final Map<String, Event.MakerQuote> makers = new LinkedHashMap<>();

  /**
   * The sides of the standing feed quote that the makers alone have made, at any time since it
   * came.
   */
  private final Set<Side> madeByMakers = EnumSet.noneOf(Side.class);

  private Event.@Nullable Quote feed;

  OptionQuotes(boolean feedIncludesMakers) {
    this.feedIncludesMakers = feedIncludesMakers;
  }

  /** Of equal times the later arrival wins. */
  boolean apply(Event.TwoSided quote) {
    Event.TwoSided standing =
        quote instanceof Event.MakerQuote own ? makers.get(own.maker()) : feed;
    if (standing != null && standing.tsNanos() > quote.tsNanos()) {
      return false;
    }
    if (quote instanceof Event.MakerQuote own) {
      makers.put(own.maker(), own);
    } else {
      feed = feedIncludesMakers ? withOthersBehind((Event.Quote) quote) : (Event.Quote) quote;
      madeByMakers.clear();
    }
    if (feedIncludesMakers) {
      Stream.of(Side.values()).filter(this::makersAlone).forEach(madeByMakers::add);
    }
    return true;
  }

  Event.@Nullable Quote feed() {
    return feed;
  }

  Map<String, Event.MakerQuote> makers() {
    return makers;
  }

  /** Null if the feed has no quote on this ladder. */
  Event.@Nullable Quote ambient(TickLadder ladder) {
    // A quote kept from before a change of ladder may not lie on the new one.
    if (feed == null || Spreads.offLadder(feed, ladder).isPresent()) {
      return null;
    }
    return feedIncludesMakers ? Ambient.of(feed, makers.values(), ladder) : feed;
  }

  /**
   * Where the others' price is only assumed, the narrowest spread that it could be at any price of
   * the makers'.
   */
  int widestPaidTicks() {
    int alone = 0;
    boolean assumed = false;
    for (Side side : feedIncludesMakers ? Side.values() : new Side[0]) {
      if (makersAlone(side)) {
        alone++;
        assumed |= !isBehind(next(requireNonNull(feed), side), feed, side);
      }
    }
    return assumed ? 1 + alone : Integer.MAX_VALUE;
  }

  /**
   * Whether a feed that includes the makers fails to show this side of her quote, in price or in
   * size.
   */
  boolean hides(Event.MakerQuote own, Side side, ToLongFunction<String> filledNanos) {
    if (!feedIncludesMakers || feed == null || !own.has(side)) {
      return false;
    }
    if (!feed.has(side) || own.priceNanos(side) != feed.priceNanos(side)) {
      return !feed.has(side) || !isBehind(own.priceNanos(side), feed, side);
    }
    // A fill proves a quote, so the size shown goes first to whoever was filled last, but never to
    // a quote that it could not hold alone.
    double claimed = own.size(side);
    for (Event.MakerQuote other : makers.values()) {
      if (other.priceNanos(side) == own.priceNanos(side)
          && other.size(side) <= feed.size(side)
          && Comparator.comparingLong(
                      (Event.MakerQuote quote) -> -filledNanos.applyAsLong(quote.maker()))
                  .thenComparingLong(Event::tsNanos)
                  .thenComparing(Event.MakerQuote::maker)
                  .compare(other, own)
              < 0) {
        claimed += other.size(side);
      }
    }
    return claimed > feed.size(side) + SIZE_TOLERANCE;
  }

  /** Removes the quotes stamped up to this time, and adds them to the list. */
  void end(long upToNanos, List<Event.TwoSided> ended) {
    if (feed != null && feed.tsNanos() <= upToNanos) {
      ended.add(feed);
      feed = null;
    }
    makers.values().removeIf(own -> own.tsNanos() <= upToNanos && ended.add(own));
  }

  private boolean makersAlone(Side side) {
    return feed != null && feed.has(side) && feed.size(side) - makersSize(side) <= SIZE_TOLERANCE;
  }

  /** At the feed's best price. */
  double makersSize(Side side) {
    double size = 0;
    for (Event.MakerQuote own : makers.values()) {
      size += feed != null && own.priceNanos(side) == feed.priceNanos(side) ? own.size(side) : 0;
    }
    return size;
  }

  private Event.Quote withOthersBehind(Event.Quote quote) {
    return new Event.Quote(
        quote.tsNanos(),
        quote.symbol(),
        quote.bidNanos(),
        quote.bidSize(),
        quote.askNanos(),
        quote.askSize(),
        othersBehind(quote, Side.BID),
        othersBehind(quote, Side.ASK));
  }

  private long othersBehind(Event.Quote quote, Side side) {
    if (feed == null || next(quote, side) != Event.NO_PRICE) {
      return next(quote, side);
    }
    if (feed.has(side)
        && !madeByMakers.contains(side)
        && isBehind(feed.priceNanos(side), quote, side)) {
      return feed.priceNanos(side);
    }
    return isBehind(next(feed, side), quote, side) ? next(feed, side) : Event.NO_PRICE;
  }

  private static long next(Event.Quote quote, Side side) {
    return side == Side.BID ? quote.nextBidNanos() : quote.nextAskNanos();
  }

  private static boolean isBehind(long priceNanos, Event.Quote quote, Side side) {
    return priceNanos != Event.NO_PRICE
        && quote.has(side)
        && side.lotsPerFill() * (quote.priceNanos(side) - priceNanos) > 0;
  }

  /** Whether the feed still shows a price that only makers made, and that they have left. */
  boolean lagsMakers() {
    return madeByMakers.stream().anyMatch(side -> !makersAlone(side));
  }
}
