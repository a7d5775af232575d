package rebateadvisor.app.cli.demo;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import rebateadvisor.app.advice.Advice;
import rebateadvisor.app.advice.Adviser;
import rebateadvisor.app.input.BookState;
import rebateadvisor.app.input.OpenOrders;
import rebateadvisor.app.models.catalog.Catalog;
import rebateadvisor.app.models.catalog.ServedBook;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.simulation.MarketSimulator;

/**
 * A market simulated from a model, with a maker of each {@link MakerBehaviour}. They read the
 * tables directly, since advice that went round through Kafka would reach them late in simulated
 * time.
 */
final class SimulatedVenue implements AutoCloseable {
  private static final long STEP_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

  private final MarketSimulator market;
  private final Random random;
  private final BookState state = new BookState();
  private final OpenOrders orders =
      new OpenOrders(state, Demo.CONFIG.ledger(), List.of(), own -> {});
  private final Catalog catalog;
  private final Map<String, SimulatedMaker> makers = new LinkedHashMap<>();
  private final Map<String, Event.Quote> quotes = new LinkedHashMap<>();
  private final Set<String> movedSymbols = new HashSet<>();
  private final Consumer<Event> feed;
  private final double hedgeChancePerStep;
  private Adviser adviser;
  private long nowNanos;
  private long instantNanos;

  SimulatedVenue(Catalog catalog, String book, long seed, long startNanos, Consumer<Event> feed) {
    ServedBook served = requireNonNull(catalog.lease(book));
    this.catalog = catalog;
    this.feed = feed;
    nowNanos = startNanos;
    instantNanos = startNanos;
    market = new MarketSimulator(served.tables().model(), seed, startNanos);
    random = new Random(seed);
    adviser = new Adviser(served, state, Demo.CONFIG.ledger());
    hedgeChancePerStep = -Math.expm1(-served.book().maker().takeRatePerSecond() * STEP_NANOS / 1e9);
    for (MakerBehaviour behaviour : MakerBehaviour.values()) {
      SimulatedMaker maker = new SimulatedMaker(behaviour, served.book(), this::happen);
      makers.put(behaviour.makerName(), maker);
      maker.open(nowNanos, served.symbols().get(0));
    }
  }

  /** Makes the market follow another model, of which the service is told nothing. */
  void shiftTo(Model model) {
    market.switchTo(model);
  }

  void runUntil(long tsNanos) {
    followTables();
    while (nowNanos + STEP_NANOS <= tsNanos) {
      nowNanos += STEP_NANOS;
      market.runUntil(nowNanos, this::happen);
      moveTo(nowNanos);
      for (SimulatedMaker maker : makers.values()) {
        if (random.nextDouble() < hedgeChancePerStep) {
          maker.hedge(nowNanos, quotes);
        }
      }
    }
  }

  private void followTables() {
    ServedBook earlier = adviser.served();
    if (catalog.current(earlier.book().name()) != earlier) {
      ServedBook served = catalog.lease(earlier.book().name());
      if (served != null) {
        adviser = new Adviser(served, state, Demo.CONFIG.ledger());
        adviser.adviseAll(false, this::tell);
        earlier.tables().close();
      }
    }
  }

  private void tell(Advice advice) {
    requireNonNull(makers.get(advice.maker())).hear(advice);
  }

  /** The makers answer all the events of an instant at that instant, in a random order. */
  private void moveTo(long tsNanos) {
    if (tsNanos > instantNanos) {
      List<SimulatedMaker> inTurn = new ArrayList<>(makers.values());
      for (Event.Quote quote : quotes.values()) {
        Collections.shuffle(inTurn, random);
        // Orders that are about to move must not seem to hold the lot, or each maker would answer
        // twice.
        if (movedSymbols.remove(quote.symbol())) {
          makers
              .keySet()
              .forEach(
                  name ->
                      hold(
                          new Event.MakerQuote(
                              instantNanos,
                              name,
                              quote.symbol(),
                              Event.NO_PRICE,
                              0,
                              Event.NO_PRICE,
                              0)));
        }
        inTurn.forEach(maker -> hold(maker.requote(instantNanos, quote)));
      }
      instantNanos = tsNanos;
    }
  }

  private void hold(Event.MakerQuote own) {
    Event.MakerQuote standing = state.makerQuote(own.maker(), own.symbol());
    if (standing == null
        || standing.bidNanos() != own.bidNanos()
        || standing.askNanos() != own.askNanos()) {
      take(
          orders.quote(
              new Event.MakerQuote(
                  instantNanos,
                  own.maker(),
                  own.symbol(),
                  own.bidNanos(),
                  own.bidSize(),
                  own.askNanos(),
                  own.askSize())));
    }
  }

  private void take(Event event) {
    if (state.apply(event)) {
      adviser.forgetOffers();
      adviser.follow(event, this::tell);
    }
  }

  private void happen(Event event) {
    moveTo(event.tsNanos());
    feed.accept(event);
    if (event instanceof Event.Quote quote) {
      Event.Quote before = quotes.put(quote.symbol(), quote);
      if (before == null
          || before.bidNanos() != quote.bidNanos()
          || before.askNanos() != quote.askNanos()) {
        movedSymbols.add(quote.symbol());
      }
    }
    if (event instanceof Event.Trade trade) {
      Event.Quote quote = requireNonNull(quotes.get(trade.symbol()));
      makers.values().forEach(maker -> maker.see(trade, quote));
    } else if (!(event instanceof Event.MakerQuote)) {
      take(event);
    }
  }

  @Override
  public void close() {
    adviser.served().tables().close();
  }
}
