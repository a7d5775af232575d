package rebateadvisor.app.ledger;

import static java.util.Objects.requireNonNull;

import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.config.ServiceConfig;
import rebateadvisor.app.input.BookState;
import rebateadvisor.app.input.OptionLots;
import rebateadvisor.app.ledger.accrual.AccrualMeasure;
import rebateadvisor.app.ledger.accrual.Stretch;
import rebateadvisor.app.models.catalog.PaySchedule;
import rebateadvisor.precompute.events.EventJson;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.market.TradingState;
import rebateadvisor.solver.model.RebateTerms;
import rebateadvisor.solver.model.Side;

/**
 * Puts the makers' accounts in one option on the terms that its market and their quotes now give.
 * {@link BookClassing} says when.
 */
final class OptionClassing {
  /**
   * All that the makers' terms in an option depend on, of a market that does not include them.
   * Sizes are not among it.
   */
  private record MarketTerms(@Nullable AccrualMeasure exclusion, long bidNanos, long askNanos) {}

  private static final List<Side> SIDES = List.of(Side.values());

  private final ServiceConfig config;
  private final BookState state;
  private final Map<String, MakerBook> makers;
  private final long orderLifeNanos;
  private final Map<String, MarketTerms> classedBySymbol = new HashMap<>();
  private long nowNanos;
  private long lastMarketNanos;
  private boolean inGap;

  /** Kept only so that the compiler keeps {@link #prefetch}. */
  @SuppressWarnings("UnusedVariable")
  private long prefetched;

  OptionClassing(ServiceConfig config, BookState state, Map<String, MakerBook> makers) {
    this.config = config;
    this.state = state;
    this.makers = makers;
    orderLifeNanos =
        Math.max(config.ledger().minRest().toNanos(), config.alerts().flickerLife().toNanos());
  }

  /** Sets the moment for the calls that follow. */
  void at(long tsNanos, long marketNanos, boolean gap) {
    nowNanos = tsNanos;
    lastMarketNanos = marketNanos;
    inGap = gap;
  }

  /** Every maker is classed again in this option, even if its market seems the same. */
  void forget(String symbol) {
    classedBySymbol.remove(symbol);
  }

  void forgetAll() {
    classedBySymbol.clear();
  }

  /**
   * @param quoted whether a quote in the option, the feed's or a maker's, has changed
   * @param movedMakers by symbol, those to class again if the market itself has not moved
   */
  void reclassify(
      QuoteClassifier rules,
      int option,
      boolean quoted,
      Function<String, Collection<MakerBook>> movedMakers) {
    PaySchedule schedule = rules.schedule;
    String symbol = schedule.symbols().get(option);
    Event.Quote ambient = state.ambientQuote(symbol, schedule.book().ladder());
    AccrualMeasure exclusion = QuoteClassifier.exclusion(ambient, state.tradingState(symbol));
    // A halt explains a silence better than the silence explains itself.
    if (inGap && state.tradingState(symbol) == TradingState.OPEN) {
      exclusion = AccrualMeasure.GAP_SECONDS;
    }
    if (!rules.duties.inHours()) {
      exclusion = AccrualMeasure.CLOSED_SECONDS;
    }
    MarketTerms market =
        exclusion != null
            ? new MarketTerms(exclusion, 0, 0)
            : new MarketTerms(null, requireNonNull(ambient).bidNanos(), ambient.askNanos());
    boolean marketMoved =
        !market.equals(classedBySymbol.put(symbol, market))
            || (config.feedIncludesMakers() && quoted);
    Collection<MakerBook> moved = marketMoved ? makers.values() : movedMakers.apply(symbol);
    OptionLots lots =
        exclusion != null || moved.isEmpty()
            ? null
            : rules.lots(state, option, requireNonNull(ambient));
    // One maker's new position leaves the others' orders as they were, unless it lets her own lock.
    boolean ordersMoved =
        lots != null && (quoted || schedule.book().rebate().twoTick() == RebateTerms.TwoTick.BOTH);
    Map<String, Event.MakerQuote> quotes = state.quotes().ofMakers(symbol);
    if (marketMoved) {
      prefetch(schedule, option, quotes.values());
    }
    for (MakerBook maker : ordersMoved ? makers.values() : moved) {
      Event.MakerQuote own = quotes.get(maker.name);
      List<SideReading> readings =
          exclusion != null
              ? Collections.nCopies(2, SideReading.excluded(exclusion))
              : rules.classify(maker, option, requireNonNull(ambient), own, lots);
      for (Side side : SIDES) {
        MinuteAccount account = maker.account(schedule, option, side);
        SideReading reading = readings.get(side.ordinal());
        Stretch.Scene scene = maker.explained ? scene(maker, symbol, account.side, market) : null;
        account.change(reading, schedule, scene, nowNanos);
        watch(account, reading, symbol, own, situation(schedule, maker, market, reading));
        account.follow(
            QuoteClassifier.orderPriceNanos(own, account.side, schedule.book(), config.ledger()),
            own == null ? 0 : hash(own.bidNanos(), own.askNanos()),
            orderLifeNanos,
            nowNanos);
      }
    }
  }

  /**
   * A chain's accounts do not fit the processor's cache. In this short loop it waits for them all
   * at once, which takes a fifth off the ledger's time.
   */
  private void prefetch(PaySchedule schedule, int option, Collection<Event.MakerQuote> quotes) {
    for (MakerBook maker : makers.values()) {
      prefetched +=
          maker.account(schedule, option, Side.BID).prefetch()
              + maker.account(schedule, option, Side.ASK).prefetch();
    }
    for (Event.MakerQuote own : quotes) {
      prefetched += own.askNanos();
    }
  }

  private void watch(
      MinuteAccount account,
      SideReading reading,
      String symbol,
      Event.@Nullable MakerQuote own,
      long situation) {
    // Until the feed has dropped a price that she has left, the market only seems to have moved.
    if (!state.quotes().lagsMakers(symbol)) {
      account.conduct.order.see(situation, nowNanos);
    }
    boolean suspect =
        reading.place() == SideReading.Place.UNSEEN
            || (reading.place() == SideReading.Place.BEHIND && reading.touchRate() < 0);
    if (suspect && account.conduct.signs.quotes.isEmpty()) {
      account.conduct.signs.quotes =
          Stream.<Event>of(own, state.quotes().ofFeed(symbol))
              .filter(Objects::nonNull)
              .map(EventJson::text)
              .toList();
    }
  }

  /**
   * A hash of what her quote may rightly depend on. Where she is free, that is every spread of a
   * joint book.
   */
  private long situation(
      PaySchedule schedule, MakerBook maker, MarketTerms market, SideReading reading) {
    long prices = hash(market.bidNanos, market.askNanos);
    long others =
        reading.free() && reading.terms().eligible() && !schedule.model().averaged()
            ? lastMarketNanos
            : 0;
    return hash(hash(prices, others), hash(maker.node, schedule.version().hashCode()))
        + (reading.outOfReach() ? 1 : 0);
  }

  private static long hash(long first, long second) {
    return Long.rotateLeft(first * 0x9E3779B97F4A7C15L, 31) + second;
  }

  private Stretch.Scene scene(MakerBook maker, String symbol, Side side, MarketTerms market) {
    Event.MakerQuote own = state.makerQuote(maker.name, symbol);
    Event.Position position = state.position(maker.name, symbol);
    boolean quotes = own != null && own.has(side);
    return new Stretch.Scene(
        quotes ? requireNonNull(own).priceNanos(side) : Event.NO_PRICE,
        quotes ? requireNonNull(own).size(side) : 0,
        market.bidNanos,
        market.askNanos,
        position == null ? 0 : position.quantity(),
        maker.delta);
  }
}
