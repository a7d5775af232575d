package rebateadvisor.app.service;

import static java.util.Objects.requireNonNull;

import com.paritytrading.parity.match.OrderBook;
import com.paritytrading.parity.match.OrderBookListener;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import rebateadvisor.app.Fixtures;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Side;

/**
 * One simulated option on Parity's matching engine. What the engine does goes to its log, the drop
 * copy and the market feed. Prices are in cents.
 */
final class ParityVenue implements OrderBookListener {
  static final long TICK_CENTS = 5;

  /**
   * A line of the engine's log: the change in an order's resting size, and how much of it traded.
   */
  record Line(long millis, String owner, Side side, long cents, long resting, long traded) {}

  private record Order(long id, String owner, Side side, long cents) {}

  final List<Line> log = new ArrayList<>();
  private final OrderBook engine = new OrderBook(this);
  private final Map<Long, Order> orders = new HashMap<>();
  private final Map<Order, Long> resting = new LinkedHashMap<>();
  private final FixVenue fix;
  private final Consumer<Event> feed;
  private long execId;
  private boolean reportsCancels = true;

  ParityVenue(FixVenue fix, Consumer<Event> feed) {
    this.fix = fix;
    this.feed = feed;
  }

  void enter(String owner, Side side, long cents, long size) {
    long id = orders.size() + 1L;
    orders.put(id, new Order(id, owner, side, cents));
    engine.enter(
        id,
        side == Side.BID
            ? com.paritytrading.parity.match.Side.BUY
            : com.paritytrading.parity.match.Side.SELL,
        cents,
        size);
  }

  void cancel(String owner, Side side) {
    queue(side).stream()
        .filter(order -> order.owner.equals(owner))
        .forEach(order -> engine.cancel(order.id, 0));
  }

  /** The drop copy tells of it in one report, and not order by order. */
  void massCancel(String owner) {
    reportsCancels = false;
    for (Side side : Side.values()) {
      cancel(owner, side);
    }
    reportsCancels = true;
    fix.report("r", "37=M%d|530=7|531=7|453=1|448=%s|447=D|452=1".formatted(++execId, owner));
  }

  /** The owner's best price; 0 if she has none. */
  long cents(String owner, Side side) {
    return queue(side).stream()
        .filter(order -> order.owner.equals(owner))
        .mapToLong(Order::cents)
        .findFirst()
        .orElse(0);
  }

  long bestCents(Side side) {
    return queue(side).get(0).cents;
  }

  String firstInQueue(Side side) {
    return queue(side).get(0).owner;
  }

  long position(String owner) {
    return log.stream()
        .filter(line -> line.owner.equals(owner))
        .mapToLong(line -> line.traded * line.side.lotsPerFill())
        .sum();
  }

  /** Sends the book's real top, with the makers in it. */
  void publishTop() {
    feed.accept(
        new Event.Quote(
            fix.nowMillis * 1_000_000,
            Fixtures.CALL,
            nanos(bestCents(Side.BID)),
            (double) bestSize(Side.BID),
            nanos(bestCents(Side.ASK)),
            (double) bestSize(Side.ASK),
            nanos(nextCents(Side.BID)),
            nanos(nextCents(Side.ASK))));
  }

  private long bestSize(Side side) {
    return queue(side).stream()
        .filter(order -> order.cents == bestCents(side))
        .mapToLong(order -> resting.getOrDefault(order, 0L))
        .sum();
  }

  private long nextCents(Side side) {
    return queue(side).stream().mapToLong(Order::cents).distinct().skip(1).findFirst().orElse(0);
  }

  private List<Order> queue(Side side) {
    return resting.keySet().stream()
        .filter(order -> order.side == side)
        .sorted(Comparator.comparingLong(order -> -order.cents * side.lotsPerFill()))
        .toList();
  }

  private static long nanos(long cents) {
    return cents * 10_000_000;
  }

  @Override
  public void add(long id, com.paritytrading.parity.match.Side side, long cents, long size) {
    report(change(id, size, 0, size), "150=0|39=0|151=" + size);
  }

  @Override
  public void cancel(long id, long cancelled, long left) {
    Order order = change(id, -cancelled, 0, left);
    if (reportsCancels) {
      report(order, "150=4|39=4|151=0");
    }
  }

  @Override
  public void match(
      long restingId,
      long incomingId,
      com.paritytrading.parity.match.Side side,
      long cents,
      long size,
      long left) {
    String trade = "150=F|31=%s|32=%d|".formatted(BigDecimal.valueOf(cents, 2), size);
    Order hit = change(restingId, -size, size, left);
    report(hit, trade + "39=%d|151=%d".formatted(left == 0 ? 2 : 1, left));
    report(change(incomingId, 0, size, 0), trade + "39=2|151=0");
    feed.accept(
        new Event.Trade(
            fix.nowMillis * 1_000_000, Fixtures.CALL, nanos(cents), (double) size, hit.side));
  }

  private Order change(long id, long restingChange, long traded, long left) {
    Order order = requireNonNull(orders.get(id));
    log.add(new Line(fix.nowMillis, order.owner, order.side, order.cents, restingChange, traded));
    resting.compute(order, (key, before) -> left == 0 ? null : left);
    return order;
  }

  private void report(Order order, String fields) {
    fix.report(
        "8",
        "37=%d|17=E%d|453=1|448=%s|447=D|452=1|55=SPY|541=20270115|461=OCXXXX|202=600|54=%d|40=2|44=%s|%s"
            .formatted(
                order.id,
                ++execId,
                order.owner,
                order.side == Side.BID ? 1 : 2,
                BigDecimal.valueOf(order.cents, 2),
                fields));
  }
}
