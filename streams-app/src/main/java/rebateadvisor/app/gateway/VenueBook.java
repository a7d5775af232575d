package rebateadvisor.app.gateway;

import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Side;

/**
 * The makers' resting orders and quotes. It sends a {@code maker_quote} whenever a maker's best
 * changes.
 */
final class VenueBook {
  /** The rest of an OSI symbol, or of one such as Deribit's. */
  private static final Pattern AFTER_ROOT = Pattern.compile("\\d{6}[CP]\\d{8}|-.+");

  private static final long REFUSED_WITHIN_NANOS = TimeUnit.SECONDS.toNanos(10);
  private static final int MAX_ENDED_QUOTES = 20_000;

  private final Map<String, NavigableMap<String, MakerOrders>> byMaker = new TreeMap<>();

  /** A {@code cancel_all} is on another partition than her quotes, so only time can order them. */
  private final Map<String, Long> cancelledAtNanos = new HashMap<>();

  /** By maker, oldest first. They are not stored, as a refusal follows its quote closely. */
  private final Map<String, Deque<EndedQuote>> endedQuotes = new HashMap<>();

  /** One side of a quote, and what she would have had without her quote. */
  private record EndedQuote(ShownOrder side, MakerOrders without, long endNanos) {}

  private final DropCopyOutput out;

  /** Nothing that rests ends by itself before this. */
  private long nextEndNanos;

  VenueBook(Collection<MakerOrders> kept, DropCopyOutput out) {
    this.out = out;
    kept.forEach(orders -> of(orders.maker()).put(orders.symbol(), orders));
  }

  List<ShownOrder> orders(String maker, String symbol) {
    return held(maker, symbol).orders();
  }

  /** Takes away what matches and adds the rest, as one change. */
  void replace(
      long tsNanos,
      String maker,
      String symbol,
      Predicate<ShownOrder> gone,
      List<ShownOrder> added) {
    MakerOrders before = held(maker, symbol);
    List<ShownOrder> orders =
        Stream.concat(
                before.orders().stream().filter(gone.negate()),
                added.stream()
                    .filter(
                        order ->
                            order.size() > 0 && order.priceNanos() > 0 && !order.hasEnded(tsNanos)))
            .toList();
    added.stream()
        .map(ShownOrder::untilNanos)
        .filter(Objects::nonNull)
        .forEach(untilNanos -> nextEndNanos = Math.min(nextEndNanos, untilNanos));
    if (orders.equals(before.orders()) && (added.isEmpty() || orders.isEmpty())) {
      return;
    }
    long stampNanos =
        Math.max(
            Math.max(tsNanos, before.stampNanos()), cancelledAtNanos.getOrDefault(maker, 0L) + 1);
    MakerOrders after = new MakerOrders(maker, symbol, stampNanos, orders);
    keep(after);
    noteEnded(before, gone, stampNanos);
    Event.MakerQuote best = after.best(stampNanos);
    // The ledger ends quotes at a close, so one that is stated again must be sent again.
    boolean stated = false;
    for (ShownOrder order : added) {
      long bestNanos = order.side() == Side.BID ? best.bidNanos() : best.askNanos();
      stated |= order.size() > 0 && order.priceNanos() > 0 && order.priceNanos() == bestNanos;
    }
    if (stated || !best.equals(before.best(stampNanos))) {
      out.event(best);
    }
  }

  private void noteEnded(MakerOrders before, Predicate<ShownOrder> gone, long endNanos) {
    Deque<EndedQuote> ended =
        endedQuotes.computeIfAbsent(before.maker(), unused -> new ArrayDeque<>());
    for (ShownOrder side : before.orders()) {
      if (side.quote() && gone.test(side) && endNanos > before.stampNanos()) {
        List<ShownOrder> others = before.orders().stream().filter(order -> !order.quote()).toList();
        ended.add(new EndedQuote(side, before.with(before.stampNanos(), others), endNanos));
      }
    }
    while (ended.size() > MAX_ENDED_QUOTES
        || (!ended.isEmpty() && ended.element().endNanos < endNanos - REFUSED_WITHIN_NANOS)) {
      ended.remove();
    }
  }

  /**
   * Ends the quotes that the venue has refused at their own start, so that they earn nothing. Her
   * next may have replaced one before its refusal came.
   */
  void refuse(String maker, Predicate<ShownOrder> refused) {
    List<String> resting = symbols(maker, null, refused);
    Deque<EndedQuote> ended = endedQuotes.getOrDefault(maker, new ArrayDeque<>());
    // If she gives all her quotes one id, the refusal is of the latest.
    Predicate<EndedQuote> replaced =
        each -> refused.test(each.side) && !resting.contains(each.without.symbol());
    ended.stream()
        .filter(replaced)
        .map(EndedQuote::without)
        .distinct()
        .forEach(without -> out.event(without.best(without.stampNanos())));
    ended.removeIf(replaced);
    // No stamp is earlier than her last in that option.
    remove(0, maker, refused);
  }

  /** The makers who have, or have just had, such a quote. */
  List<String> quoters(Predicate<ShownOrder> test) {
    List<String> owners = owners(null, test);
    return !owners.isEmpty()
        ? owners
        : endedQuotes.entrySet().stream()
            .filter(each -> each.getValue().stream().anyMatch(ended -> test.test(ended.side)))
            .map(Map.Entry::getKey)
            .sorted()
            .toList();
  }

  /** Ends each order and quote whose time is up, at that time. */
  void expire(long nowNanos) {
    if (nowNanos < nextEndNanos) {
      return;
    }
    nextEndNanos = Long.MAX_VALUE;
    for (MakerOrders held : resting()) {
      for (long untilNanos :
          held.orders().stream()
              .map(ShownOrder::untilNanos)
              .filter(Objects::nonNull)
              .sorted()
              .toList()) {
        if (untilNanos <= nowNanos) {
          replace(
              untilNanos,
              held.maker(),
              held.symbol(),
              order -> order.hasEnded(untilNanos),
              List.of());
        } else {
          nextEndNanos = Math.min(nextEndNanos, untilNanos);
        }
      }
    }
  }

  /**
   * The makers who have such an order or quote resting in an option that {@link #isOf} the name.
   */
  List<String> owners(@Nullable String name, Predicate<ShownOrder> test) {
    return byMaker.keySet().stream()
        .filter(maker -> !symbols(maker, name, test).isEmpty())
        .toList();
  }

  /** Of the options that are {@link #isOf} the name, those in which she has such an order. */
  List<String> symbols(String maker, @Nullable String name, Predicate<ShownOrder> test) {
    Map<String, MakerOrders> near =
        name == null ? of(maker) : of(maker).subMap(name, name + Character.MAX_VALUE);
    return near.values().stream()
        .filter(held -> isOf(held.symbol(), name) && held.orders().stream().anyMatch(test))
        .map(MakerOrders::symbol)
        .toList();
  }

  /** Whether the name is the option's own or its root's. Null stands for any. */
  static boolean isOf(String symbol, @Nullable String name) {
    return name == null
        || symbol.equals(name)
        || (symbol.startsWith(name)
            && AFTER_ROOT.matcher(symbol.substring(name.length())).matches());
  }

  /** Takes away what matches in the option of this name, or in all of which it is the root. */
  void removeIn(long tsNanos, String maker, @Nullable String name, Predicate<ShownOrder> gone) {
    symbols(maker, name, gone).forEach(symbol -> replace(tsNanos, maker, symbol, gone, List.of()));
  }

  /** Takes away what matches in each of her options. */
  void remove(long tsNanos, String maker, Predicate<ShownOrder> gone) {
    removeIn(tsNanos, maker, null, gone);
  }

  /** Takes away what matches, whoever's it is. */
  void remove(long tsNanos, Predicate<ShownOrder> gone) {
    List.copyOf(byMaker.keySet()).forEach(maker -> remove(tsNanos, maker, gone));
  }

  void massCancel(long tsNanos, String maker, Predicate<ShownOrder> gone) {
    remove(tsNanos, maker, gone);
    if (of(maker).values().stream().allMatch(held -> held.orders().isEmpty())) {
      out.event(new Event.CancelAll(tsNanos, maker, null));
      cancelledAtNanos.merge(maker, tsNanos, Math::max);
    }
  }

  /** Ends every quote in the ledger, but remembers the orders. */
  void withdraw(long tsNanos) {
    for (MakerOrders held : resting()) {
      long stampNanos = Math.max(tsNanos, held.stampNanos());
      keep(held.with(stampNanos, held.orders()));
      out.event(held.with(stampNanos, List.of()).best(stampNanos));
    }
  }

  /** Undoes {@link #withdraw} at its own time, so that a settlement sees no break. */
  void restore() {
    resting().forEach(held -> out.event(held.best(held.stampNanos())));
  }

  /** After {@link #withdraw}, makes it final. */
  void forget() {
    resting().forEach(held -> keep(held.with(held.stampNanos(), List.of())));
  }

  List<MakerOrders> resting() {
    return byMaker.values().stream()
        .flatMap(options -> options.values().stream())
        .filter(held -> !held.orders().isEmpty())
        .toList();
  }

  private void keep(MakerOrders orders) {
    of(orders.maker()).put(orders.symbol(), orders);
    out.store(orders);
  }

  private MakerOrders held(String maker, String symbol) {
    return of(maker).getOrDefault(symbol, new MakerOrders(maker, symbol, 0, List.of()));
  }

  private NavigableMap<String, MakerOrders> of(String maker) {
    return byMaker.computeIfAbsent(maker, unused -> new TreeMap<>());
  }
}
