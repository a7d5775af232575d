package rebateadvisor.app.cli.demo;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import rebateadvisor.app.advice.Advice;
import rebateadvisor.precompute.feed.StandingQuotes;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.market.Standing;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Side;

/**
 * A maker who quotes one lot a side, is filled by the queue rule, and reports all that she does.
 */
final class SimulatedMaker {
  private static final long FLASH_NANOS = TimeUnit.MILLISECONDS.toNanos(50);
  private static final int PRETENDED_LOTS = 4;

  private final MakerBehaviour behaviour;
  private final String name;
  private final Book book;
  private final Consumer<Event> reports;
  private final Map<String, BigDecimal> contractsBySymbol = new HashMap<>();
  private final Map<String, Advice> adviceBySymbol = new HashMap<>();
  private final Map<String, Event.MakerQuote> restingBySymbol = new HashMap<>();
  private final Set<String> filledSymbols = new HashSet<>();
  private Map<String, BigDecimal> advisedHedge = Map.of();
  private long fills;

  SimulatedMaker(MakerBehaviour behaviour, Book book, Consumer<Event> reports) {
    this.behaviour = behaviour;
    this.book = book;
    this.reports = reports;
    name = behaviour.makerName();
  }

  void hear(Advice advice) {
    adviceBySymbol.put(advice.symbol(), advice);
    advisedHedge = advice.quoting() == null ? Map.of() : advice.quoting().hedgeContracts();
  }

  /** Reports her quote in this option if it has to change, and gives it. */
  Event.MakerQuote requote(long tsNanos, Event.Quote market) {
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
    if (filledSymbols.remove(market.symbol())
        || resting == null
        || resting.bidNanos() != bidNanos
        || resting.askNanos() != askNanos) {
      String symbol = market.symbol();
      Event.MakerQuote quote =
          new Event.MakerQuote(
              tsNanos, name, symbol, bidNanos, sizeAt(bidNanos), askNanos, sizeAt(askNanos));
      restingBySymbol.put(market.symbol(), quote);
      reports.accept(quote);
      return quote;
    }
    return resting;
  }

  /** An improving quote takes any trade on its side; one at the touch waits behind the queue. */
  void see(Event.Trade trade, Event.Quote market) {
    Event.MakerQuote resting = restingBySymbol.get(trade.symbol());
    Side side = trade.restingSide();
    if (resting == null || side == null || behaviour == MakerBehaviour.PRETENDS) {
      return;
    }
    double lot = book.contractsPerLot().doubleValue();
    Standing standing = Standing.of(resting, side, market, lot);
    if (standing == Standing.IMPROVE || (standing == Standing.TOUCH && trade.size() > lot)) {
      fill(trade.tsNanos(), trade.symbol(), side, resting.priceNanos(side), book.contractsPerLot());
      filledSymbols.add(trade.symbol());
    }
  }

  /** Sends the market order that she is advised to, if she is one who hedges. */
  void hedge(long tsNanos, Map<String, Event.Quote> markets) {
    if (behaviour.hedges) {
      advisedHedge.forEach(
          (symbol, contracts) -> {
            Side side = contracts.signum() > 0 ? Side.BID : Side.ASK;
            Event.Quote market = requireNonNull(markets.get(symbol));
            long priceNanos = side == Side.BID ? market.askNanos() : market.bidNanos();
            fill(tsNanos, symbol, side, priceNanos, contracts.abs());
          });
    }
  }

  /** Clearing gives her opening position. */
  void open(long tsNanos, String symbol) {
    BigDecimal contracts = book.contracts(behaviour.startLots);
    contractsBySymbol.put(symbol, contracts);
    reports.accept(new Event.Position(tsNanos, name, symbol, contracts.doubleValue(), true));
    if (behaviour == MakerBehaviour.PRETENDS) {
      reports.accept(
          new Event.Position(tsNanos, name, symbol, book.contracts(PRETENDED_LOTS).doubleValue()));
    }
  }

  private void fill(long tsNanos, String symbol, Side side, long priceNanos, BigDecimal contracts) {
    String id = name + "-" + ++fills;
    reports.accept(
        new Event.Fill(tsNanos, name, symbol, side, priceNanos, contracts.doubleValue(), id));
    BigDecimal position =
        contractsBySymbol.merge(
            symbol, side == Side.BID ? contracts : contracts.negate(), BigDecimal::add);
    reports.accept(new Event.Position(tsNanos, name, symbol, position.doubleValue()));
  }

  private double sizeAt(long priceNanos) {
    return priceNanos == Event.NO_PRICE ? 0 : book.contractsPerLot().doubleValue();
  }
}
