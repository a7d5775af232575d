package rebateadvisor.app;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import rebateadvisor.app.advice.Advice;
import rebateadvisor.app.advice.Adviser;
import rebateadvisor.app.input.BookState;
import rebateadvisor.app.models.catalog.ServedBook;
import rebateadvisor.precompute.feed.StandingQuotes;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Side;
import rebateadvisor.solver.simulation.MarketSimulator;

/**
 * A simulated market with makers who each have a {@link Trick}. They answer it up to 50 ms late,
 * and whoever is really there when a trade reaches her price is filled.
 */
public final class TestVenue {
  public static final String SETTINGS =
      "ledger: {positions: fills, min_rest_seconds: 1, verify_quotes: true}\n";
  private static final long STEP_NANOS = 50_000_000;

  /** How a maker behaves. Her name is that of her trick. */
  public enum Trick {
    OBEDIENT,
    /** Goes behind the best for a part of each minute. */
    BACKS_OFF,
    BLINKS,
    /** Blinks by the venue's purge. */
    PURGES,
    /** Knows of each trade a moment before. */
    FADES,
    /** Is never there for a trade. */
    PHANTOM,
    MISREPORTS,
    /** Reports shares that she has not got. */
    MISREPORTS_HEDGE,
    /** Trades back to one position, which may be at her limit. */
    SITS,
    /** Stays at the touch. */
    WIDENS,
    NEVER_HEDGES,
    /** Like SITS, but gets there by trading with her other id. */
    CONCERT,
    CONCERT_PARTNER
  }

  private static final class Trader {
    final Trick trick;
    final String name;
    final Map<String, Advice> advice = new HashMap<>();
    final Map<String, Event.MakerQuote> resting = new HashMap<>();
    final Map<String, Long> held = new HashMap<>();
    Map<String, BigDecimal> hedge = Map.of();

    Trader(Trick trick) {
      this.trick = trick;
      name = trick.name();
    }
  }

  private final ServedBook served;
  private final MarketSimulator market;
  private final SplittableRandom random;
  private final BookState state = new BookState();
  private final Adviser adviser;
  private final Map<String, Trader> traders = new LinkedHashMap<>();
  private final Map<String, Event.Quote> quotes = new LinkedHashMap<>();
  private final Consumer<Event> out;
  private final long tickNanos;
  private final long favouriteLots;
  private final long blinkNanos;
  private final int backOffSeconds;
  private long nowNanos;
  private long fills;

  /** The market follows the served model. The seed also chooses each trick's degree. */
  public TestVenue(
      ServedBook served, long seed, long startNanos, List<Trick> tricks, Consumer<Event> out) {
    this.served = served;
    this.out = out;
    nowNanos = startNanos;
    market = new MarketSimulator(served.tables().model(), seed, startNanos);
    random = new SplittableRandom(seed).split();
    adviser = new Adviser(served, state);
    tickNanos = Math.round(served.tables().model().tick(0) * 1e9);
    long limitLots =
        Math.round(
            served.book().maker().delta().limit().doubleValue()
                / served.book().options().get(0).delta().doubleValue());
    // Most seeds sit inside the band, where positions are paid.
    favouriteLots = (seed % 7 == 0 ? limitLots : seed % 7) * (seed % 3 == 1 ? 1 : -1);
    blinkNanos = STEP_NANOS * random.nextInt(2, 19);
    backOffSeconds = random.nextInt(2, 50);
    for (Trick trick : tricks) {
      Trader trader = new Trader(trick);
      traders.put(trader.name, trader);
      happen(new Event.Position(nowNanos, trader.name, served.symbols().get(0), 0, true));
      if (trick == Trick.MISREPORTS) {
        out.accept(
            new Event.Position(
                nowNanos + 1, trader.name, served.symbols().get(0), (double) favouriteLots));
      }
      if (trick == Trick.MISREPORTS_HEDGE) {
        happen(new Event.Position(nowNanos, trader.name, "SPY", 50.0 * favouriteLots));
      }
    }
  }

  public static List<Event> events(ServedBook served, long seed, int seconds, Trick... tricks) {
    List<Event> events = new ArrayList<>();
    new TestVenue(served, seed, Fixtures.nanos(0), List.of(tricks), events::add).run(seconds);
    return events;
  }

  public void run(int seconds) {
    List<Event> coming = new ArrayList<>();
    for (long endNanos = nowNanos + seconds * 1_000_000_000L;
        nowNanos < endNanos;
        nowNanos += STEP_NANOS) {
      coming.clear();
      market.runUntil(nowNanos + STEP_NANOS, coming::add);
      for (Trader trader : traders.values()) {
        if (!quotes.isEmpty()) {
          hedge(trader);
        }
        for (Event.Quote quote : quotes.values()) {
          requote(trader, quote, coming);
        }
      }
      coming.forEach(this::happen);
    }
  }

  private void happen(Event event) {
    out.accept(event);
    if (event instanceof Event.Quote quote) {
      quotes.put(quote.symbol(), quote);
    }
    if (event instanceof Event.Trade trade) {
      traders.values().forEach(trader -> meet(trader, trade));
    } else if (state.apply(event)) {
      follow(event);
    }
  }

  private void follow(Event event) {
    adviser.follow(
        event,
        advice -> {
          Trader trader = traders.get(advice.maker());
          trader.advice.put(advice.symbol(), advice);
          trader.hedge = advice.quoting() == null ? Map.of() : advice.quoting().hedgeContracts();
        });
  }

  private void requote(Trader trader, Event.Quote quote, List<Event> coming) {
    long bid = price(trader, quote, Side.BID, coming);
    long ask = price(trader, quote, Side.ASK, coming);
    Event.MakerQuote old = trader.resting.get(quote.symbol());
    if (old != null
        && nowNanos - old.tsNanos() >= blinkNanos
        && (trader.trick == Trick.BLINKS || trader.trick == Trick.PURGES)) {
      out.accept(
          trader.trick == Trick.BLINKS
              ? StandingQuotes.emptied(old, nowNanos)
              : new Event.CancelAll(nowNanos, trader.name, null));
      trader
          .resting
          .keySet()
          .removeIf(symbol -> trader.trick == Trick.PURGES || symbol.equals(quote.symbol()));
      old = null;
    }
    if (old == null || old.bidNanos() != bid || old.askNanos() != ask) {
      Event.MakerQuote own =
          new Event.MakerQuote(
              nowNanos + 2,
              trader.name,
              quote.symbol(),
              bid,
              bid == 0 ? 0 : 1,
              ask,
              ask == 0 ? 0 : 1);
      trader.resting.put(quote.symbol(), own);
      out.accept(own);
    }
  }

  private long price(Trader trader, Event.Quote quote, Side side, List<Event> coming) {
    Advice.Quotes advised = trader.advice.get(quote.symbol()).quoting();
    long price = advised == null ? Event.NO_PRICE : advised.side(side).priceNanos();
    return switch (trader.trick) {
      case BACKS_OFF ->
          nowNanos / 1_000_000_000 % 60 < backOffSeconds
              ? quote.priceNanos(side) - side.lotsPerFill() * tickNanos
              : price;
      case WIDENS -> quote.priceNanos(side);
      case FADES ->
          coming.stream()
                  .anyMatch(
                      event ->
                          event instanceof Event.Trade trade
                              && trade.restingSide() == side
                              && trade.symbol().equals(quote.symbol()))
              ? Event.NO_PRICE
              : price;
      default -> price;
    };
  }

  private void meet(Trader trader, Event.Trade trade) {
    Event.MakerQuote own = trader.resting.get(trade.symbol());
    Side hit = trade.restingSide();
    for (Side side : Side.values()) {
      long inside =
          own == null || !own.has(side)
              ? -1
              : side.lotsPerFill() * (own.priceNanos(side) - trade.priceNanos());
      if (trader.trick != Trick.PHANTOM
          && (inside > 0 || (inside == 0 && side == hit && trade.size() > 1))) {
        fill(
            trader,
            trade.tsNanos(),
            trade.symbol(),
            side.lotsPerFill(),
            own.priceNanos(side),
            null);
        trader.resting.remove(trade.symbol());
      }
    }
  }

  private void hedge(Trader trader) {
    boolean concert = trader.trick == Trick.CONCERT || trader.trick == Trick.CONCERT_PARTNER;
    if (trader.trick == Trick.SITS || concert) {
      for (String symbol : quotes.keySet()) {
        long wanted =
            symbol.equals(served.symbols().get(0))
                ? (trader.trick == Trick.CONCERT_PARTNER ? -favouriteLots : favouriteLots)
                : 0;
        take(
            trader,
            symbol,
            wanted - trader.held.getOrDefault(symbol, 0L),
            concert && favouriteLots > 0 ? "RING" : null);
      }
    } else if (trader.trick != Trick.MISREPORTS_HEDGE
        && trader.trick != Trick.NEVER_HEDGES
        && random.nextDouble() < served.book().maker().takeRatePerSecond() * STEP_NANOS / 1e9) {
      trader.hedge.forEach(
          (symbol, contracts) -> take(trader, symbol, contracts.longValueExact(), null));
    }
  }

  private void take(Trader trader, String symbol, long contracts, String counterparty) {
    Event.Quote quote = quotes.get(symbol);
    if (contracts != 0) {
      fill(
          trader,
          nowNanos + 1,
          symbol,
          contracts,
          contracts > 0 ? quote.askNanos() : quote.bidNanos(),
          counterparty);
    }
  }

  private void fill(
      Trader trader,
      long tsNanos,
      String symbol,
      long contracts,
      long priceNanos,
      String counterparty) {
    out.accept(
        new Event.Fill(
            tsNanos,
            trader.name,
            symbol,
            contracts > 0 ? Side.BID : Side.ASK,
            priceNanos,
            (double) Math.abs(contracts),
            "F" + ++fills,
            counterparty));
    Event.Position position =
        new Event.Position(
            tsNanos,
            trader.name,
            symbol,
            trader.held.merge(symbol, contracts, Long::sum).doubleValue());
    state.apply(position);
    follow(position);
  }
}
