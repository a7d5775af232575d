package rebateadvisor.app.cli.demo;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import rebateadvisor.app.advice.Advice;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.market.Standing;
import rebateadvisor.solver.model.Side;

/**
 * A maker who quotes one lot a side, is filled by the queue rule, and reports all that she does.
 */
final class SimulatedMaker {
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
    if (resting == null || side == null) {
      return;
    }
    Standing standing = Standing.of(resting, side, market, lotSize);
    if (standing == Standing.IMPROVE || (standing == Standing.TOUCH && trade.size() > lotSize)) {
      fills++;
      reports.accept(
          new Event.Fill(
              trade.tsNanos(),
              name,
              trade.symbol(),
              side,
              resting.priceNanos(side),
              lotSize,
              name + "-" + fills));
      trade(trade.tsNanos(), trade.symbol(), (long) side.lotsPerFill() * lotSize);
    }
  }

  /** Sends the market order that she is advised to, if she is one who hedges. */
  void hedge(long tsNanos) {
    if (behaviour.hedges) {
      advisedHedge.forEach((symbol, contracts) -> trade(tsNanos, symbol, contracts));
    }
  }

  void trade(long tsNanos, String symbol, long contracts) {
    long position = contractsBySymbol.merge(symbol, contracts, Long::sum);
    reports.accept(new Event.Position(tsNanos, name, symbol, (double) position));
  }

  private double sizeAt(long priceNanos) {
    return priceNanos == Event.NO_PRICE ? 0 : lotSize;
  }
}
