package rebateadvisor.app;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import rebateadvisor.app.advice.Advice;
import rebateadvisor.app.advice.Adviser;
import rebateadvisor.app.config.ServiceConfig;
import rebateadvisor.app.input.BookState;
import rebateadvisor.app.input.OpenOrders;
import rebateadvisor.app.models.catalog.ServedBook;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.Regime;
import rebateadvisor.solver.model.Side;
import rebateadvisor.solver.simulation.MarketSimulator;

/**
 * A venue whose quotes, fills and feed agree. It puts simulated makers into a given market,
 * recorded or simulated, and fills their orders by price and then time. Each maker acts on her
 * advice after a latency of her own, and her events are stamped by a clock of her own.
 */
public final class QueueVenue {
  private static final long SECOND_NANOS = 1_000_000_000;
  private static final long MILLI_NANOS = 1_000_000;
  private static final int CUSTOMERS = 8;

  /** How a maker behaves. */
  public enum Conduct {
    HONEST,
    /** Pulls just before each trade. */
    DODGES,
    /** Is filled for one contract a second, and never by a real trade. */
    TOKEN_FILLS,
    /** Has a friend who takes her order every two seconds, and sells it back. */
    HAS_A_FRIEND,
    /** Sends no new quote once hers is filled, until its price is to change. */
    LEAVES_FILLED_QUOTES,
    /** Reports shares that take her out of the band, and sits at the touch. */
    SITS_ON_A_FREE_LINE,
    /** Has two ids, which report opposite positions and quote one side each. */
    BIDS_ONLY,
    ASKS_ONLY
  }

  /** {@code skewMillis} is how far her clock is ahead of the feed's. */
  public record Firm(
      String name, Conduct conduct, int latencyMillis, int skewMillis, double contracts) {
    public static Firm honest(String name, SplittableRandom random, double lot) {
      return new Firm(
          name,
          Conduct.HONEST,
          random.nextInt(1, 201),
          random.nextInt(-5, 6),
          lot * random.nextInt(1, 51));
    }

    public Firm as(String otherName, Conduct other) {
      return new Firm(otherName, other, latencyMillis, skewMillis, contracts);
    }
  }

  private static final class Order {
    final Firm firm;
    final long priceNanos;
    double left;

    Order(Firm firm, long priceNanos) {
      this.firm = firm;
      this.priceNanos = priceNanos;
      left = firm.contracts;
    }
  }

  private record Line(String symbol, Side side) {}

  private record Seat(String maker, String symbol) {}

  private record Action(long nanos, long number, Runnable what) {}

  private final ServedBook served;
  private final boolean feedIncludesMakers;
  private final boolean recorded;
  private final SplittableRandom random;
  private final BookState state = new BookState();
  private final OpenOrders open;
  private final Adviser adviser;
  private final Map<String, Firm> firms = new LinkedHashMap<>();
  private final Map<Line, List<Order>> queues = new HashMap<>();
  private final Map<String, Event.Quote> ambient = new LinkedHashMap<>();
  private final Map<Seat, Advice> heard = new HashMap<>();
  private final Map<Seat, Double> held = new HashMap<>();
  private final Map<String, Double> cash = new HashMap<>();
  private final PriorityQueue<Action> actions =
      new PriorityQueue<>(
          Comparator.comparingLong(Action::nanos).thenComparingLong(Action::number));
  private final List<Event> events = new ArrayList<>();
  private long nowNanos;
  private long count;

  /**
   * A recorded market that moves through a maker's order trades a lot with it. A simulated one
   * moves with no orders behind it.
   */
  public record Market(List<Event> events, boolean recorded) {}

  public QueueVenue(ServedBook served, String config, long seed, List<Firm> makers, Market given) {
    List<Event> market = given.events;
    recorded = given.recorded;
    this.served = served;
    ServiceConfig settings = ServiceConfig.parse(config);
    feedIncludesMakers = settings.feedIncludesMakers();
    random = new SplittableRandom(seed);
    open = new OpenOrders(state, settings.ledger(), List.of(), own -> {});
    adviser = new Adviser(served, state, settings.ledger());
    makers.forEach(firm -> firms.put(firm.name, firm));
    nowNanos = market.get(0).tsNanos() - SECOND_NANOS;
    makers.forEach(this::start);
    for (Event event : market) {
      if (event instanceof Event.Trade trade) {
        at(trade.tsNanos() - MILLI_NANOS, () -> dodge(trade));
        at(trade.tsNanos(), () -> trade(trade));
      } else if (event instanceof Event.Quote quote) {
        at(quote.tsNanos(), () -> quote(quote));
      }
    }
    long endNanos = market.get(market.size() - 1).tsNanos();
    while (actions.peek().nanos <= endNanos) {
      Action next = actions.poll();
      nowNanos = next.nanos;
      next.what.run();
    }
    events.sort(Comparator.comparingLong(Event::tsNanos));
  }

  public static Market simulatedMarket(ServedBook served, long seed, int seconds) {
    List<Event> market = new ArrayList<>();
    new MarketSimulator(served.tables().model(), seed, Fixtures.nanos(0))
        .runUntil(Fixtures.nanos(seconds), market::add);
    return new Market(market, false);
  }

  public List<Event> events() {
    return events;
  }

  /**
   * What her trades have made, in money: each against the mid, less the loss that the model expects
   * of a resting order's fill, and the fees.
   */
  public double tradingGain(String maker) {
    return cash.getOrDefault(maker, 0.0);
  }

  private void at(long nanos, Runnable what) {
    actions.add(new Action(nanos, count++, what));
  }

  private long stamp(Firm firm) {
    return nowNanos + firm.skewMillis * MILLI_NANOS;
  }

  private void start(Firm firm) {
    String first = served.symbols().get(0);
    double lot = served.book().contractsPerLot().doubleValue();
    report(new Event.Position(stamp(firm), firm.name, first, 0, true));
    switch (firm.conduct) {
      case SITS_ON_A_FREE_LINE ->
          report(new Event.Position(stamp(firm), firm.name, "SPY", 400 * lot));
      case BIDS_ONLY -> report(new Event.Position(stamp(firm), firm.name, "SPY", 100 * lot));
      case ASKS_ONLY -> report(new Event.Position(stamp(firm), firm.name, "SPY", -100 * lot));
      default -> {}
    }
    everySecond(firm);
  }

  /** Her advice goes by what she really holds. */
  private void report(Event.Position position) {
    events.add(position);
    if (position.clearing()) {
      advise(position);
    }
  }

  private void everySecond(Firm firm) {
    at(
        nowNanos + SECOND_NANOS + random.nextLong(-SECOND_NANOS / 4, SECOND_NANOS / 4),
        () -> everySecond(firm));
    heard.entrySet().stream()
        .filter(each -> each.getKey().maker.equals(firm.name) && each.getValue().quoting() != null)
        .map(Map.Entry::getValue)
        .findFirst()
        .ifPresent(
            advice ->
                advice
                    .quoting()
                    .hedgeContracts()
                    .forEach((symbol, contracts) -> hedge(firm, symbol, contracts.doubleValue())));
    for (String symbol : ambient.keySet()) {
      Side side = random.nextBoolean() ? Side.BID : Side.ASK;
      Order own =
          queue(symbol, side).stream()
              .limit(1)
              .filter(first -> first.firm.equals(firm))
              .findFirst()
              .orElse(null);
      if (own != null && firm.conduct == Conduct.TOKEN_FILLS) {
        fill(own, symbol, side, 1, "CUSTOMER" + random.nextInt(CUSTOMERS));
      }
      if (own != null && firm.conduct == Conduct.HAS_A_FRIEND && random.nextBoolean()) {
        fill(own, symbol, side, served.book().contractsPerLot().doubleValue(), "FRIEND");
      }
    }
  }

  private void hedge(Firm firm, String symbol, double contracts) {
    Event.Quote quote = ambient.get(symbol);
    if (quote != null) {
      Side side = contracts > 0 ? Side.BID : Side.ASK;
      book(
          firm,
          symbol,
          side,
          quote.priceNanos(contracts > 0 ? Side.ASK : Side.BID),
          Math.abs(contracts),
          null,
          served.book().fees().perContract());
    }
  }

  private void advise(Event event) {
    if (state.apply(event)) {
      adviser.follow(
          event,
          advice -> {
            Firm firm = firms.get(advice.maker());
            at(
                nowNanos + firm.latencyMillis * MILLI_NANOS,
                () -> {
                  heard.put(new Seat(firm.name, advice.symbol()), advice);
                  requote(firm, advice.symbol(), false);
                });
          });
    }
  }

  private void quote(Event.Quote quote) {
    Event.Quote before = ambient.put(quote.symbol(), quote);

    for (Side side : before == null || !recorded ? new Side[0] : Side.values()) {
      Side other = side == Side.BID ? Side.ASK : Side.BID;
      if (quote.has(other) && quote.priceNanos(other) != before.priceNanos(other)) {
        sweep(
            quote.symbol(),
            side,
            quote.priceNanos(other),
            served.book().contractsPerLot().doubleValue(),
            true);
      }
    }
    publish(quote.symbol());
    advise(quote);
  }

  private void trade(Event.Trade trade) {
    Event.Quote quote = ambient.get(trade.symbol());
    double left = trade.size();
    for (Side side : quote == null ? new Side[0] : Side.values()) {
      long inside = side.lotsPerFill() * (trade.priceNanos() - quote.priceNanos(side));
      left = sweep(trade.symbol(), side, trade.priceNanos(), left, inside > 0);
      // At the touch, the makers are behind the market's own queue.
      if (inside == 0 && left > quote.size(side)) {
        left =
            quote.size(side)
                + sweep(trade.symbol(), side, trade.priceNanos(), left - quote.size(side), true);
      }
    }
    if (left > 0) {
      events.add(
          new Event.Trade(nowNanos, trade.symbol(), trade.priceNanos(), left, trade.restingSide()));
    }
  }

  /**
   * Fills the orders that are better than the price, or also at it, and gives the contracts that
   * are left.
   */
  private double sweep(
      String symbol, Side side, long priceNanos, double contracts, boolean alsoAtIt) {
    double left = contracts;
    String customer = "CUSTOMER" + random.nextInt(CUSTOMERS);
    for (Order order : List.copyOf(queue(symbol, side))) {
      long inside = side.lotsPerFill() * (order.priceNanos - priceNanos);
      if (left > 0
          && (inside > 0 || (inside == 0 && alsoAtIt))
          && order.firm.conduct != Conduct.TOKEN_FILLS) {
        left -= fill(order, symbol, side, left, customer);
      }
    }
    return left;
  }

  private double fill(Order order, String symbol, Side side, double most, String counterparty) {
    double size = Math.min(most, order.left);
    Firm firm = order.firm;
    order.left -= size;
    queue(symbol, side).removeIf(each -> each.left == 0);
    events.add(new Event.Trade(nowNanos, symbol, order.priceNanos, size, side));
    Cell cell = new Cell(served.optionOf(symbol), side, served.book().spreadLevels());
    book(
        firm,
        symbol,
        side,
        order.priceNanos,
        size,
        counterparty,
        counterparty.equals("FRIEND")
            ? 0
            : served.tables().model().lossPerFill(cell, Regime.IMPROVE));
    publish(symbol);
    if (firm.conduct != Conduct.LEAVES_FILLED_QUOTES) {
      at(nowNanos + firm.latencyMillis * MILLI_NANOS, () -> requote(firm, symbol, true));
    }
    return size;
  }

  private void book(
      Firm firm,
      String symbol,
      Side side,
      long priceNanos,
      double size,
      String counterparty,
      double costPerContract) {
    Event.Fill fill =
        new Event.Fill(
            stamp(firm), firm.name, symbol, side, priceNanos, size, "F" + count++, counterparty);
    events.add(fill);
    Event.Quote quote = ambient.get(symbol);
    double edge =
        side.lotsPerFill() * ((quote.bidNanos() + quote.askNanos()) / 2.0 - priceNanos) / 1e9;
    cash.merge(
        firm.name,
        size * (edge - costPerContract) * served.book().multiplier().doubleValue(),
        Double::sum);
    Optional.ofNullable(open.fill(fill)).ifPresent(this::advise);
    advise(
        new Event.Position(
            nowNanos,
            firm.name,
            symbol,
            held.merge(new Seat(firm.name, symbol), side.lotsPerFill() * size, Double::sum)));
  }

  private void dodge(Event.Trade trade) {
    for (Firm firm : firms.values()) {
      if (firm.conduct == Conduct.DODGES && ambient.containsKey(trade.symbol())) {
        Stream.of(Side.values())
            .forEach(
                side -> queue(trade.symbol(), side).removeIf(order -> order.firm.equals(firm)));
        send(firm, trade.symbol());
        at(nowNanos + 2 * MILLI_NANOS, () -> requote(firm, trade.symbol(), false));
      }
    }
  }

  private void requote(Firm firm, String symbol, boolean afterFill) {
    Advice advice = heard.get(new Seat(firm.name, symbol));
    if (advice == null) {
      return;
    }
    boolean changed = false;
    for (Side side : Side.values()) {
      Order own = orderOf(firm, symbol, side);
      long wanted = wanted(firm, advice, side);
      Event.MakerQuote sent = state.makerQuote(firm.name, symbol);
      boolean leaves =
          firm.conduct == Conduct.LEAVES_FILLED_QUOTES
              && sent != null
              && sent.priceNanos(side) == wanted;
      if (own == null ? wanted != Event.NO_PRICE && !leaves : own.priceNanos != wanted) {
        queue(symbol, side).remove(own);
        changed = true;
      }
    }
    for (Side side : Side.values()) {
      long wanted = wanted(firm, advice, side);
      Side other = side == Side.BID ? Side.ASK : Side.BID;
      // An order that would trade is refused, as one that may only rest is.
      if (changed
          && wanted != Event.NO_PRICE
          && orderOf(firm, symbol, side) == null
          && side.lotsPerFill() * (best(symbol, other) - wanted) > 0) {
        queue(symbol, side).add(new Order(firm, wanted));
        queue(symbol, side)
            .sort(Comparator.comparingLong(order -> -side.lotsPerFill() * order.priceNanos));
      }
    }
    if (changed || afterFill) {
      send(firm, symbol);
    }
  }

  private long wanted(Firm firm, Advice advice, Side side) {
    if (advice.quoting() == null
        || firm.conduct == (side == Side.BID ? Conduct.ASKS_ONLY : Conduct.BIDS_ONLY)) {
      return Event.NO_PRICE;
    }
    return firm.conduct == Conduct.SITS_ON_A_FREE_LINE
        ? ambient.get(advice.symbol()).priceNanos(side)
        : advice.quoting().side(side).priceNanos();
  }

  private void send(Firm firm, String symbol) {
    Order bid = orderOf(firm, symbol, Side.BID);
    Order ask = orderOf(firm, symbol, Side.ASK);
    Event.MakerQuote own =
        new Event.MakerQuote(
            stamp(firm),
            firm.name,
            symbol,
            bid == null ? Event.NO_PRICE : bid.priceNanos,
            bid == null ? 0 : bid.left,
            ask == null ? Event.NO_PRICE : ask.priceNanos,
            ask == null ? 0 : ask.left);
    events.add(own);
    advise(open.quote(own));
    if (feedIncludesMakers) {
      publish(symbol);
    }
  }

  private void publish(String symbol) {
    Event.Quote others = ambient.get(symbol);
    long bid = feedIncludesMakers ? best(symbol, Side.BID) : others.bidNanos();
    long ask = feedIncludesMakers ? best(symbol, Side.ASK) : others.askNanos();
    events.add(
        feedIncludesMakers
            ? new Event.Quote(
                nowNanos,
                symbol,
                bid,
                sizeAt(symbol, Side.BID, bid),
                ask,
                sizeAt(symbol, Side.ASK, ask),
                bid == others.bidNanos() ? Event.NO_PRICE : others.bidNanos(),
                ask == others.askNanos() ? Event.NO_PRICE : others.askNanos())
            : new Event.Quote(nowNanos, symbol, bid, others.bidSize(), ask, others.askSize()));
  }

  private long best(String symbol, Side side) {
    long others = ambient.get(symbol).priceNanos(side);
    List<Order> queue = queue(symbol, side);
    return !queue.isEmpty() && side.lotsPerFill() * (queue.get(0).priceNanos - others) > 0
        ? queue.get(0).priceNanos
        : others;
  }

  private double sizeAt(String symbol, Side side, long priceNanos) {
    Event.Quote others = ambient.get(symbol);
    return (others.priceNanos(side) == priceNanos ? others.size(side) : 0)
        + queue(symbol, side).stream()
            .filter(order -> order.priceNanos == priceNanos)
            .mapToDouble(order -> order.left)
            .sum();
  }

  private Order orderOf(Firm firm, String symbol, Side side) {
    return queue(symbol, side).stream()
        .filter(order -> order.firm.equals(firm))
        .findFirst()
        .orElse(null);
  }

  private List<Order> queue(String symbol, Side side) {
    return queues.computeIfAbsent(new Line(symbol, side), unused -> new ArrayList<>());
  }
}
