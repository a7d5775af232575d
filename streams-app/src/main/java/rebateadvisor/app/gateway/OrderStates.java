package rebateadvisor.app.gateway;

import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Side;

/** Keeps each order as its reports leave it, by the order state matrices of FIX 4.4. */
record OrderStates(VenueBook book) {
  void update(FixFields report, String maker, String symbol, Side side, long tsNanos) {
    // A refused request, such as a duplicate, says nothing of an order that rests.
    if (ComplexOrders.isLeg(report)
        || (report.is(FixTag.EXEC_TYPE, "8") && !report.is(FixTag.ORD_STATUS, "8"))) {
      return;
    }
    String id = report.text(FixTag.ORDER_ID);
    // Two orders may share a ClOrdID, so it decides only where the OrderID is unknown.
    Predicate<ShownOrder> named =
        book.orders(maker, symbol).stream().anyMatch(namedBy(report))
            ? namedBy(report)
            : order -> concerns(report, order);
    Predicate<ShownOrder> same = named.and(order -> order.side() == side);
    ShownOrder known = book.orders(maker, symbol).stream().filter(same).findFirst().orElse(null);
    List<ShownOrder> now =
        switch (report.text(FixTag.ORD_STATUS)) {
          // New, partly filled, replaced.
          case "0", "1", "5" -> shown(report, id, side, known, tsNanos);
          // A pending cancel or replace outranks the other states, so ExecType says what happened.
          case "6", "E" ->
              report.is(FixTag.EXEC_TYPE, "0", "5", "D")
                  ? shown(report, id, side, known, tsNanos)
                  : Stream.ofNullable(known)
                      .filter(order -> !report.is(FixTag.EXEC_TYPE, "3", "4", "C"))
                      .map(order -> whilePending(report, order))
                      .toList();
          case "2", "3", "4", "7", "8", "9", "A", "B", "C", "D" -> List.of();
          default -> throw report.mustBe(FixTag.ORD_STATUS, "an order status of FIX 4.4");
        };
    book.replace(tsNanos, maker, symbol, same, now);
  }

  /** The old terms stand, whichever the report shows. */
  private static ShownOrder whilePending(FixFields report, ShownOrder known) {
    return ExecutionReports.isTrade(report)
        ? known.withSize(Math.min(known.size(), report.contracts(FixTag.LEAVES_QTY)))
        : known;
  }

  /** A trade of no known order, at the price of her quote, is a trade of that quote. */
  boolean takeFromQuote(FixFields report, Event.Fill fill) {
    List<ShownOrder> orders = book.orders(fill.maker(), fill.symbol());
    if (ComplexOrders.isLeg(report) || orders.stream().anyMatch(order -> concerns(report, order))) {
      return false;
    }
    long limitNanos =
        report.has(FixTag.PRICE) ? report.priceNanos(FixTag.PRICE) : fill.priceNanos();
    for (ShownOrder order : orders) {
      if (order.quote() && order.side() == fill.side() && order.priceNanos() == limitNanos) {
        ShownOrder rest = order.withSize(order.size() - fill.size());
        book.replace(fill.tsNanos(), fill.maker(), fill.symbol(), order::equals, List.of(rest));
        return true;
      }
    }
    return false;
  }

  private static List<ShownOrder> shown(
      FixFields report, String id, Side side, @Nullable ShownOrder known, long tsNanos) {
    // The report of a trade or a bust may leave out what kept its order from being shown.
    boolean statesTerms = !ExecutionReports.isTrade(report) && !ExecutionReports.undoes(report);
    if (!OrderDisplay.isShown(report, tsNanos) || (known == null && !statesTerms)) {
      return List.of();
    }
    // For the same reason only a replace lifts a limit on the size shown.
    double mostShown =
        OrderDisplay.size(report)
            .orElse(
                known == null || report.is(FixTag.EXEC_TYPE, "5")
                    ? OrderDisplay.ALL
                    : Objects.requireNonNullElse(known.mostShown(), known.size()));
    double size = Math.min(report.contracts(FixTag.LEAVES_QTY), mostShown);
    long priceNanos =
        known == null || report.has(FixTag.PRICE)
            ? report.priceNanos(FixTag.PRICE)
            : known.priceNanos();
    String clientId =
        Objects.requireNonNullElse(
            report.find(FixTag.CL_ORD_ID), known == null ? "" : known.clientId());
    boolean keepsExpiry =
        !report.has(FixTag.EXPIRE_TIME)
            && (!report.has(FixTag.TIME_IN_FORCE) || report.is(FixTag.TIME_IN_FORCE, "6"));
    Long untilNanos =
        known != null && keepsExpiry ? known.untilNanos() : report.untilNanos(FixTag.EXPIRE_TIME);
    return List.of(
        new ShownOrder(false, id, clientId, side, priceNanos, size, mostShown, untilNanos));
  }

  /** An OrderCancelReject names no option, but may be the first to say that the order is gone. */
  void cancelRefused(FixFields reject, String maker, long tsNanos) {
    if (reject.is(FixTag.ORD_STATUS, "2", "3", "4", "C")) {
      book.remove(tsNanos, maker, namedBy(reject));
    }
  }

  static Predicate<ShownOrder> namedBy(FixFields report) {
    String id = report.find(FixTag.ORDER_ID);
    return order -> !order.quote() && order.id().equals(id);
  }

  /** Some venues give a replaced order a new OrderID, and name the old one by OrigClOrdID. */
  static boolean concerns(FixFields report, ShownOrder order) {
    return !order.quote()
        && (report.is(FixTag.ORDER_ID, order.id())
            || (!report.is(FixTag.EXEC_TYPE, "8")
                && report.is(FixTag.ORIG_CL_ORD_ID, order.clientId())));
  }
}
