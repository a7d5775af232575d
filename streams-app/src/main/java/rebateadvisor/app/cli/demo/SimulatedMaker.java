package rebateadvisor.app.cli.demo;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import rebateadvisor.app.advice.Advice;
import rebateadvisor.precompute.feed.StandingQuotes;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.market.Standing;
import rebateadvisor.solver.model.Side;

/**
 * A maker who quotes one lot a side, is filled by the queue rule, and reports all that she does.
 */
final class SimulatedMaker {
  private static final long FLASH_NANOS = TimeUnit.MILLISECONDS.toNanos(50);
  private static final int PRETENDED_LOTS = 4;

  private final MakerBehaviour behaviour;
  private final String name;
  private final int lotSize;
  private final Consumer<Event> reports;
  private final Map<String, Long> contractsBySymbol = new HashMap<>();
  private final Map<String, Advice> adviceBySymbol = new HashMap<>();
  private final Map<String, Event.MakerQuote> restingBySymbol = new HashMap<>();
  private Map<String, Long> advisedHedge = Map.of();
  private long fills;

  SimulatedMaker(MakerBehaviour behaviour, int lotSize, Consumer<Event> reports) {
    this.behaviour = behaviour;
    this.lotSize = lotSize;
    this.reports = reports;
    name = behaviour.makerName();
  }

  void hear(Advice advice) {
    adviceBySymbol.put(advice.symbol(), advice);
    advisedHedge = advice.quoting() == null ? Map.of() : advice.quoting().hedgeContracts();
  }

  /** Reports her quote in this option, if it has to change. */
  void requote(long tsNanos, Event.Quote market) {
    Advice advice = requireNonNull(adviceBySymbol.get(market.symbol()));
    long bidNanos = behaviour.priceNanos(advice, market, Side.BID, tsNanos);
    long askNanos = behaviour.priceNanos(advice, market, Side.ASK, tsNanos);
    Event.MakerQuote resting = restingBySymbol.get(market.symbol());
    if (behaviour == MakerBehaviour.PRETENDS
        && resting != null
        && tsNanos - resting.tsNanos() >= FLASH_NANOS) {
      reports.accept(StandingQuotes.emptied(resting, tsNanos));
      resting = null;
    }
    if (resting == null || resting.bidNanos() != bidNanos || resting.askNanos() != askNanos) {
      Event.MakerQuote quote =
          new Event.MakerQuote(
              tsNanos,
              name,
              market.symbol(),
              bidNanos,
              sizeAt(bidNanos),
              askNanos,
              sizeAt(askNanos));
      restingBySymbol.put(market.symbol(), quote);
      reports.accept(quote);
    }
  }

  /** An improving quote takes any trade on its side; one at the touch waits behind the queue. */
  void see(Event.Trade trade, Event.Quote market) {
    Event.MakerQuote resting = restingBySymbol.get(trade.symbol());
    Side side = trade.restingSide();
    if (resting == null || side == null || behaviour == MakerBehaviour.PRETENDS) {
      return;
    }
    Standing standing = Standing.of(resting, side, market, lotSize);
    if (standing == Standing.IMPROVE || (standing == Standing.TOUCH && trade.size() > lotSize)) {
      fill(trade.tsNanos(), trade.symbol(), side, resting.priceNanos(side), lotSize);
    }
  }

  /** Sends the market order that she is advised to, if she is one who hedges. */
  void hedge(long tsNanos, Map<String, Event.Quote> markets) {
    if (behaviour.hedges) {
      advisedHedge.forEach(
          (symbol, contracts) -> {
            Side side = contracts > 0 ? Side.BID : Side.ASK;
            Event.Quote market = requireNonNull(markets.get(symbol));
            fill(
                tsNanos,
                symbol,
                side,
                contracts > 0 ? market.askNanos() : market.bidNanos(),
                Math.abs(contracts));
          });
    }
  }

  /** Clearing gives her opening position. */
  void open(long tsNanos, String symbol) {
    contractsBySymbol.put(symbol, behaviour.startLots * lotSize);
    reports.accept(
        new Event.Position(tsNanos, name, symbol, (double) (behaviour.startLots * lotSize), true));
    if (behaviour == MakerBehaviour.PRETENDS) {
      reports.accept(new Event.Position(tsNanos, name, symbol, (double) PRETENDED_LOTS * lotSize));
    }
  }

  private void fill(long tsNanos, String symbol, Side side, long priceNanos, long contracts) {
    reports.accept(
        new Event.Fill(
            tsNanos, name, symbol, side, priceNanos, (double) contracts, name + "-" + ++fills));
    long position = contractsBySymbol.merge(symbol, side.lotsPerFill() * contracts, Long::sum);
    reports.accept(new Event.Position(tsNanos, name, symbol, (double) position));
  }

  private double sizeAt(long priceNanos) {
    return priceNanos == Event.NO_PRICE ? 0 : lotSize;
  }
}
