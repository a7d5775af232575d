package rebateadvisor.app.gateway;

import java.util.List;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Side;

/**
 * Applies execution reports: trades, their busts and corrections, and the state of each order. A
 * report that cannot be read changes nothing.
 */
record ExecutionReports(
    VenueDialect dialect, VenueBook book, SeenReports seen, DropCopyOutput out) {
  /** An answer to a status request, which has no ExecID of its own. */
  static boolean isStatus(FixFields report) {
    return report.is(FixTag.EXEC_TRANS_TYPE, "3") || report.is(FixTag.EXEC_TYPE, "I");
  }

  static Side side(FixFields message) {
    return switch (message.text(FixTag.SIDE)) {
      case "1", "3" -> Side.BID;
      case "2", "4", "5", "6" -> Side.ASK;
      default -> throw message.mustBe(FixTag.SIDE, "a buy or a sell, 1 to 6");
    };
  }

  DropCopy.Effect apply(FixFields report, String maker, long tsNanos) {
    // A complex order is in no option's own book, and its trades come leg by leg.
    if (report.is(FixTag.MULTI_LEG_REPORTING_TYPE, "3")
        || (report.is(FixTag.SECURITY_TYPE, "MLEG")
            && !report.is(FixTag.MULTI_LEG_REPORTING_TYPE, "2"))) {
      return DropCopy.Effect.IGNORED;
    }
    String symbol = dialect.symbol(report);
    Side side = side(report);
    DropCopy.checked(new Event.Position(tsNanos, maker, symbol, 0));
    if (isStatus(report)) {
      updateOrder(report, maker, symbol, side, tsNanos);
      return DropCopy.Effect.APPLIED;
    }
    // Both sides and all legs of a trade may carry one ExecID, and it may be used again next day.
    String scope = String.join("|", maker, symbol, side.label());
    long day = TimeUnit.NANOSECONDS.toDays(tsNanos);
    String execType = report.text(FixTag.EXEC_TYPE);
    boolean corrects = report.is(FixTag.EXEC_TRANS_TYPE, "2") || execType.equals("G");
    boolean undoes = corrects || report.is(FixTag.EXEC_TRANS_TYPE, "1") || execType.equals("H");
    String key = key(day, scope, report.text(FixTag.EXEC_ID));
    String terms = "";
    if (undoes || isTrade(report)) {
      terms = report.values(FixTag.LAST_PX, FixTag.LAST_QTY);
    } else {
      // Some venues give every report that is no trade one ExecID, such as 0.
      key +=
          "|"
              + report.values(
                  FixTag.ORDER_ID,
                  FixTag.CL_ORD_ID,
                  FixTag.EXEC_TYPE,
                  FixTag.ORD_STATUS,
                  FixTag.PRICE,
                  FixTag.LEAVES_QTY)
              + (report.is(FixTag.EXEC_ID, "0") ? "|" + tsNanos : "");
    }
    SeenReport earlier = seen.find(key);
    if (earlier != null) {
      if (!earlier.terms().equals(terms)) {
        throw report.mustBe(
            FixTag.EXEC_ID, "new, as a trade of another price or size had it today");
      }
      return DropCopy.Effect.REPEATED;
    }
    String fillId = null;
    if (undoes) {
      fillId = firstExecId(day, scope, report.text(FixTag.EXEC_REF_ID));
      double size = corrects ? report.contracts(FixTag.LAST_QTY) : 0;
      out.event(DropCopy.checked(new Event.Bust(tsNanos, maker, symbol, fillId, size)));
    } else if (isTrade(report)) {
      if (report.contracts(FixTag.LAST_QTY) == 0) {
        throw report.mustBe(FixTag.LAST_QTY, "above 0 in a trade");
      }
      long priceNanos = report.priceNanos(FixTag.LAST_PX);
      double size = report.contracts(FixTag.LAST_QTY);
      String id = report.text(FixTag.EXEC_ID);
      String other = dialect.counterparty(report);
      Event.Fill fill =
          DropCopy.checked(
              new Event.Fill(tsNanos, maker, symbol, side, priceNanos, size, id, other));
      if (!takeFromQuote(report, fill)) {
        updateOrder(report, maker, symbol, side, tsNanos);
      }
      out.event(fill);
    } else {
      updateOrder(report, maker, symbol, side, tsNanos);
    }
    seen.add(key, fillId, terms);
    return DropCopy.Effect.APPLIED;
  }

  private static String key(long day, String scope, String execId) {
    return day + "|" + scope + "|" + execId;
  }

  /** A second correction refers to the first, but the ledger knows only the fill's own id. */
  private String firstExecId(long day, String scope, String reference) {
    SeenReport earlier = seen.find(key(day, scope, reference));
    if (earlier == null) {
      earlier = seen.find(key(day - 1, scope, reference));
    }
    return earlier == null ? reference : Objects.requireNonNullElse(earlier.fillId(), reference);
  }

  /** A trade of no known order, at the price of her quote, is a trade of that quote. */
  private boolean takeFromQuote(FixFields report, Event.Fill fill) {
    List<ShownOrder> orders = book.orders(fill.maker(), fill.symbol());
    if (report.is(FixTag.MULTI_LEG_REPORTING_TYPE, "2")
        || orders.stream().anyMatch(order -> concerns(report, order))) {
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

  private void updateOrder(FixFields report, String maker, String symbol, Side side, long tsNanos) {
    // A refused request, such as a duplicate, says nothing of an order that rests.
    if (report.is(FixTag.MULTI_LEG_REPORTING_TYPE, "2")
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
          // While a cancel or replace is pending the old terms stand, whichever the report shows.
          case "6", "E" ->
              known == null
                  ? List.of()
                  : List.of(
                      isTrade(report)
                          ? known.withSize(
                              Math.min(known.size(), report.contracts(FixTag.LEAVES_QTY)))
                          : known);
          case "2", "3", "4", "7", "8", "9", "A", "B", "C", "D" -> List.of();
          default -> throw report.mustBe(FixTag.ORD_STATUS, "an order status of FIX 4.4");
        };
    book.replace(tsNanos, maker, symbol, same, now);
  }

  private static List<ShownOrder> shown(
      FixFields report, String id, Side side, @Nullable ShownOrder known, long tsNanos) {
    // A trade's report may leave out what kept its order from being shown, so it adds no order.
    if (!OrderDisplay.isShown(report, tsNanos) || (isTrade(report) && known == null)) {
      return List.of();
    }
    // For the same reason only a replace, or a report that gives the size shown, can raise it.
    double most =
        known == null || report.is(FixTag.EXEC_TYPE, "5") ? Double.MAX_VALUE : known.size();
    double size =
        Math.min(report.contracts(FixTag.LEAVES_QTY), OrderDisplay.size(report).orElse(most));
    long priceNanos =
        known == null || report.has(FixTag.PRICE)
            ? report.priceNanos(FixTag.PRICE)
            : known.priceNanos();
    String clientId =
        Objects.requireNonNullElse(
            report.find(FixTag.CL_ORD_ID), known == null ? "" : known.clientId());
    return List.of(new ShownOrder(false, id, clientId, side, priceNanos, size));
  }

  static Predicate<ShownOrder> namedBy(FixFields report) {
    String id = report.find(FixTag.ORDER_ID);
    return order -> !order.quote() && order.id().equals(id);
  }

  static boolean isTrade(FixFields report) {
    return report.is(FixTag.EXEC_TYPE, "1", "2", "F");
  }

  /** Some venues give a replaced order a new OrderID, and name the old one by OrigClOrdID. */
  static boolean concerns(FixFields report, ShownOrder order) {
    return !order.quote()
        && (report.is(FixTag.ORDER_ID, order.id())
            || (!report.is(FixTag.EXEC_TYPE, "8")
                && report.is(FixTag.ORIG_CL_ORD_ID, order.clientId())));
  }
}
