package rebateadvisor.app.input;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.config.LedgerSettings;
import rebateadvisor.app.state.Json;
import rebateadvisor.precompute.feed.StandingQuotes;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.market.LotShare;
import rebateadvisor.solver.model.Side;

/**
 * The makers' {@link OpenOrder}s in one book. Where fills reduce quotes, it gives the quote that
 * the book's state should hold after each of a maker's events. Advice and the ledger each keep one,
 * on the stream thread that runs the book.
 */
public final class OpenOrders {
  private static final long TIDY_NANOS = TimeUnit.MINUTES.toNanos(1);

  /** A maker's two orders in one option. */
  public record Pair(String maker, String symbol, OpenOrder bid, OpenOrder ask) {
    OpenOrder on(Side side) {
      return side == Side.BID ? bid : ask;
    }
  }

  private record Key(String maker, String symbol) {}

  private final BookState state;
  private final LedgerSettings settings;
  private final long toleranceNanos;
  private final Consumer<Event.MakerQuote> requeued;
  private final Map<Key, Pair> pairs = new HashMap<>();
  private long tidiedNanos;

  /**
   * Goes on from what {@link #stored} gave, and from the state's quotes for the rest.
   *
   * @param requeued hears of each quote of which a side has taken a new place in the {@link
   *     OrderArrivals}
   */
  public OpenOrders(
      BookState state,
      LedgerSettings settings,
      List<Pair> stored,
      Consumer<Event.MakerQuote> requeued) {
    this.requeued = requeued;
    this.state = state;
    this.settings = settings;
    toleranceNanos = settings.fillTolerance().toNanos();
    stored.forEach(
        pair -> pairs.put(new Key(pair.maker, pair.symbol), Json.copy(pair, Pair.class)));
  }

  /**
   * Takes a quote before the state does, and gives it less any of its fills that were stamped
   * earlier.
   */
  public Event.MakerQuote quote(Event.MakerQuote own) {
    Event.MakerQuote standing = state.makerQuote(own.maker(), own.symbol());
    if (standing != null && standing.tsNanos() > own.tsNanos()) {
      return own;
    }
    if (own.tsNanos() - tidiedNanos > TIDY_NANOS) {
      tidiedNanos = own.tsNanos();
      pairs.values().removeIf(pair -> !isNeeded(pair, tidiedNanos));
    }
    Pair pair = pair(own.maker(), own.symbol());
    quote(pair, own);
    Event.MakerQuote reduced = reduced(own, pair);
    if (settings.share() != LotShare.EACH && state.queue().requoted(standing, reduced)) {
      requeued.accept(reduced);
    }
    return reduced;
  }

  /**
   * Takes a fill, and gives her standing quote less it, under the same stamp; null if that is no
   * change.
   */
  public Event.@Nullable MakerQuote fill(Event.Fill fill) {
    Pair pair = pair(fill.maker(), fill.symbol());
    boolean toppedUp = pair.on(fill.side()).fill(fill, settings.isSelfTrade(fill), toleranceNanos);
    Event.MakerQuote standing = state.makerQuote(fill.maker(), fill.symbol());
    if (toppedUp && standing != null && settings.share() != LotShare.EACH) {
      state.queue().sendToBack(standing, fill.side());
      requeued.accept(standing);
    }
    Event.MakerQuote reduced = standing == null ? null : reduced(standing, pair);
    return Objects.equals(reduced, standing) ? null : reduced;
  }

  /** Takes a quote that the state has ended. */
  public void end(Event.TwoSided quote, long tsNanos) {
    if (StandingQuotes.emptied(quote, tsNanos) instanceof Event.MakerQuote none) {
      quote(pair(none.maker(), none.symbol()), none);
    }
  }

  public OpenOrder of(String maker, String symbol, Side side) {
    return pair(maker, symbol).on(side);
  }

  /** Those that say more than the standing quotes do. */
  public List<Pair> stored(long nowNanos) {
    return pairs.values().stream()
        .filter(pair -> isNeeded(pair, nowNanos))
        .sorted(Comparator.comparing(Pair::maker).thenComparing(Pair::symbol))
        .toList();
  }

  private boolean isNeeded(Pair pair, long nowNanos) {
    boolean stands = state.makerQuote(pair.maker, pair.symbol) != null;
    return Stream.of(pair.bid, pair.ask)
        .anyMatch(order -> order.isRecent(nowNanos) || (stands && order.isFilled()));
  }

  private Pair pair(String maker, String symbol) {
    return pairs.computeIfAbsent(
        new Key(maker, symbol),
        key -> {
          Pair pair = new Pair(maker, symbol, new OpenOrder(), new OpenOrder());
          Optional.ofNullable(state.makerQuote(maker, symbol)).ifPresent(own -> quote(pair, own));
          return pair;
        });
  }

  private void quote(Pair pair, Event.MakerQuote own) {
    pair.bid.quote(own, Side.BID, toleranceNanos);
    pair.ask.quote(own, Side.ASK, toleranceNanos);
  }

  private Event.MakerQuote reduced(Event.MakerQuote own, Pair pair) {
    if (!settings.fillsReduceQuotes() || !(pair.bid.isFilled() || pair.ask.isFilled())) {
      return own;
    }
    return new Event.MakerQuote(
        own.tsNanos(),
        own.maker(),
        own.symbol(),
        own.bidNanos(),
        pair.bid.left(),
        own.askNanos(),
        pair.ask.left());
  }
}
