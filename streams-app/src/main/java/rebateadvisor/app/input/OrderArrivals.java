package rebateadvisor.app.input;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Side;

/**
 * When each maker's order took its place at its price, which a shared lot goes by. As at a venue, a
 * new price or a larger size goes to the back, and a smaller size keeps its place. For one thread.
 */
public final class OrderArrivals {
  private record Key(String maker, String symbol, Side side) {}

  private final Map<Key, Long> sinceNanos = new HashMap<>();

  /** Takes a quote that replaces another, and says whether either side has taken a new place. */
  boolean requoted(Event.@Nullable MakerQuote before, Event.MakerQuote after) {
    boolean moved = false;
    for (Side side : Side.values()) {
      if (after.has(side)
          && before != null
          && before.priceNanos(side) == after.priceNanos(side)
          && before.size(side) >= after.size(side)) {
        sinceNanos.putIfAbsent(new Key(after.maker(), after.symbol(), side), before.tsNanos());
      } else if (after.has(side)) {
        sendToBack(after, side);
        moved = true;
      }
    }
    return moved;
  }

  void sendToBack(Event.MakerQuote own, Side side) {
    sinceNanos.put(new Key(own.maker(), own.symbol(), side), own.tsNanos());
  }

  /** An order from before the lot was shared has the time of its quote. */
  long sinceNanos(Event.MakerQuote own, Side side) {
    return sinceNanos.getOrDefault(new Key(own.maker(), own.symbol(), side), own.tsNanos());
  }

  /** The {@link #arrival} of each order among these events. */
  public List<Event.MakerQuote> arrivals(List<Event> standing) {
    return standing.stream()
        .filter(Event.MakerQuote.class::isInstance)
        .map(Event.MakerQuote.class::cast)
        .flatMap(own -> Stream.of(Side.values()).filter(own::has).map(side -> arrival(own, side)))
        .toList();
  }

  /** The form in which a place is stored: this side of her quote alone, stamped when it arrived. */
  private Event.MakerQuote arrival(Event.MakerQuote own, Side side) {
    long tsNanos = sinceNanos(own, side);
    return side == Side.BID
        ? new Event.MakerQuote(
            tsNanos, own.maker(), own.symbol(), own.bidNanos(), own.bidSize(), Event.NO_PRICE, 0)
        : new Event.MakerQuote(
            tsNanos, own.maker(), own.symbol(), Event.NO_PRICE, 0, own.askNanos(), own.askSize());
  }

  public void restore(Event.MakerQuote arrival) {
    Side side = arrival.has(Side.BID) ? Side.BID : Side.ASK;
    sinceNanos.put(new Key(arrival.maker(), arrival.symbol(), side), arrival.tsNanos());
  }

  void forgetSymbols(Predicate<String> which) {
    sinceNanos.keySet().removeIf(key -> which.test(key.symbol));
  }
}
