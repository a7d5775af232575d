package rebateadvisor.app.demo;

import static java.util.Objects.requireNonNull;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import rebateadvisor.app.advice.Advice;
import rebateadvisor.app.advice.Adviser;
import rebateadvisor.app.advice.BookState;
import rebateadvisor.app.catalog.Catalog;
import rebateadvisor.app.catalog.ServedBook;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.simulation.MarketSimulator;

/**
 * A market simulated from a model, with three makers in it. They read the tables directly, since
 * advice that went round through Kafka would reach them late in simulated time.
 */
final class SimulatedVenue implements AutoCloseable {
  private static final long STEP_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

  private final MarketSimulator market;
  private final SplittableRandom random;
  private final BookState state = new BookState();
  private final Catalog catalog;
  private final Map<String, SimulatedMaker> makers = new LinkedHashMap<>();
  private final Consumer<Event> feed;
  private final double hedgeChancePerStep;
  private Adviser adviser;
  private long nowNanos;

  SimulatedVenue(Catalog catalog, String book, long seed, long startNanos, Consumer<Event> feed) {
    ServedBook served = requireNonNull(catalog.lease(book));
    this.catalog = catalog;
    this.feed = feed;
    nowNanos = startNanos;
    market = new MarketSimulator(served.tables().model(), seed, startNanos);
    random = new SplittableRandom(seed).split();
    adviser = new Adviser(served, state);
    hedgeChancePerStep = -Math.expm1(-served.book().maker().takeRatePerSecond() * STEP_NANOS / 1e9);
    join(served, "SIM-FLAT", true, 0);
    join(served, "SIM-LONG", false, 12);
    join(served, "SIM-SHORT", false, -8);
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
      for (SimulatedMaker maker : makers.values()) {
        if (random.nextDouble() < hedgeChancePerStep) {
          maker.hedge(nowNanos, this::happen);
        }
      }
    }
  }

  private void followTables() {
    ServedBook earlier = adviser.served();
    if (catalog.current(earlier.book().name()) != earlier) {
      ServedBook served = catalog.lease(earlier.book().name());
      if (served != null) {
        adviser = new Adviser(served, state);
        adviser.adviseAll(false, this::tell);
        earlier.tables().close();
      }
    }
  }

  private void tell(Advice advice) {
    requireNonNull(makers.get(advice.maker())).hear(advice);
  }

  private void join(ServedBook served, String name, boolean hedges, long startLots) {
    int lotSize = served.book().lotSize();
    SimulatedMaker maker = new SimulatedMaker(name, hedges, lotSize);
    makers.put(maker.name(), maker);
    maker.trade(nowNanos, served.symbols().get(0), startLots * lotSize, this::happen);
  }

  private void happen(Event event) {
    feed.accept(event);
    if (event instanceof Event.Trade trade) {
      makers.values().forEach(maker -> maker.see(trade, this::happen));
    } else if (state.apply(event)) {
      adviser.follow(event, this::tell);
    }
  }

  @Override
  public void close() {
    adviser.served().tables().close();
  }
}
