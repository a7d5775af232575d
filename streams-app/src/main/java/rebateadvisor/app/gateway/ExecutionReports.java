package rebateadvisor.app.gateway;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import rebateadvisor.precompute.feed.RecentFillIds;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Side;

/**
 * Applies execution reports: trades, their busts and corrections, and through {@link OrderStates}
 * the state of each order. A report that cannot be read changes nothing.
 */
final class ExecutionReports {
  /** CumQty is a decimal, and is summed here as a double. */
  private static final double ROUNDING_CONTRACTS = 1e-6;

  /** Stands for the terms of a fill from a FillsGrp. */
  private static final String LISTED = "listed";

  private final VenueDialect dialect;
  private final VenueBook book;
  private final OrderStates orders;
  private final SeenReports seen;
  private final DropCopyOutput out;

  /** One option's report, with what it is about. */
  private record Execution(FixFields report, String maker, String symbol, Side side, long tsNanos) {
    /** Both sides and all legs of a trade may carry one ExecID, and so may another day's. */
    String key(int daysBefore, String execId) {
      long day = TimeUnit.NANOSECONDS.toDays(tsNanos) - daysBefore;
      return day + "|" + String.join("|", maker, symbol, side.label(), execId);
    }
  }

  ExecutionReports(VenueDialect dialect, VenueBook book, SeenReports seen, DropCopyOutput out) {
    this.dialect = dialect;
    this.book = book;
    orders = new OrderStates(book);
    this.seen = seen;
    this.out = out;
  }

  /** An answer to a status request, which has no ExecID of its own. */
  static boolean isStatus(FixFields report) {
    return report.is(FixTag.EXEC_TRANS_TYPE, "3") || report.is(FixTag.EXEC_TYPE, "I");
  }

  static boolean isTrade(FixFields report) {
    return report.is(FixTag.EXEC_TYPE, "1", "2", "F") && !isStatus(report) && !undoes(report);
  }

  /** A bust or a correction. */
  static boolean undoes(FixFields report) {
    return report.is(FixTag.EXEC_TRANS_TYPE, "1", "2") || report.is(FixTag.EXEC_TYPE, "G", "H");
  }

  static Side side(FixFields message) {
    return switch (message.text(FixTag.SIDE)) {
      case "1", "3" -> Side.BID;
      case "2", "4", "5", "6" -> Side.ASK;
      default -> throw message.mustBe(FixTag.SIDE, "a buy or a sell, 1 to 6");
    };
  }

  DropCopy.Effect apply(FixFields report, String maker, long tsNanos, VenueHabits habits) {
    List<FixFields> singles =
        ComplexOrders.isWhole(report)
            ? ComplexOrders.legs(report, habits.legFills())
            : List.of(report);
    // All are read before any is applied.
    List<Execution> executions = singles.stream().map(each -> read(each, maker, tsNanos)).toList();
    DropCopy.Effect effect = DropCopy.Effect.IGNORED;
    for (Execution each : executions) {
      effect = apply(each, habits);
    }
    return effect;
  }

  private Execution read(FixFields report, String maker, long tsNanos) {
    Execution read = new Execution(report, maker, symbol(report, maker), side(report), tsNanos);
    DropCopy.checked(new Event.Position(tsNanos, maker, read.symbol, 0));
    if (isTrade(report)) {
      fill(read, report, FixTag.EXEC_ID, FixTag.LAST_PX, FixTag.LAST_QTY);
    }
    return read;
  }

  /** After an order's first report, a venue may name only the root, or no instrument at all. */
  private String symbol(FixFields report, String maker) {
    String named = report.has(dialect.symbolTag()) ? dialect.symbol(report) : null;
    List<String> symbols = book.symbols(maker, named, OrderStates.namedBy(report));
    if (symbols.size() > 1) {
      throw report.mustBe(FixTag.ORDER_ID, "that of an order in one option, if none is named");
    }
    SeenReport.KnownOrder known = seen.order(orderName(report, maker));
    if (symbols.isEmpty() && known != null && VenueBook.isOf(known.symbol(), named)) {
      return known.symbol();
    }
    if (symbols.isEmpty() && report.has(FixTag.ORIG_CL_ORD_ID)) {
      symbols = book.symbols(maker, named, order -> OrderStates.concerns(report, order));
    }
    return symbols.size() == 1 ? symbols.get(0) : dialect.symbol(report);
  }

  private static String orderName(FixFields report, String maker) {
    return maker + "|" + report.values(FixTag.SIDE, FixTag.ORDER_ID);
  }

  private DropCopy.Effect apply(Execution each, VenueHabits habits) {
    FixFields report = each.report;
    boolean ofTrade = isTrade(report) || undoes(report);
    String key = isStatus(report) ? "status|" + report.fingerprint() : key(each, ofTrade);
    String terms = ofTrade ? report.values(FixTag.LAST_PX, FixTag.LAST_QTY) : "";
    if (!isStatus(report) && isCopy(each, key, terms)) {
      return DropCopy.Effect.REPEATED;
    }

    SeenReport.KnownOrder before = seen.order(orderName(report, each.maker));
    boolean counts =
        report.has(FixTag.ORDER_ID)
            && report.has(FixTag.CUM_QTY)
            && !ComplexOrders.isLeg(report)
            && !report.is(FixTag.EXEC_TYPE, "8");
    double filled = counts ? report.contracts(FixTag.CUM_QTY) : 0;
    // An order that is first heard of may have traded before this session began.
    boolean known = counts && before != null && before.symbol().equals(each.symbol);
    double filledBefore = known ? requireNonNull(before).filled() : 0;
    String fillId = null;
    List<Event.Fill> fills = List.of();
    if (undoes(report)) {
      fillId = undo(each, habits);
    } else if (isTrade(report)) {
      fills = List.of(fill(each, report, FixTag.EXEC_ID, FixTag.LAST_PX, FixTag.LAST_QTY));
      if (!orders.takeFromQuote(report, fills.get(0))) {
        updateOrder(each);
      }
    } else {
      fills = listedFills(each, counts ? filled - filledBefore : Double.MAX_VALUE);
      // A status answer from before a later trade would bring the order back.
      if (!isStatus(report) || filled >= filledBefore) {
        updateOrder(each);
      }
      fills.forEach(fill -> seen.add(each.key(0, requireNonNull(fill.id())), LISTED, each.tsNanos));
    }
    fills.forEach(out::event);

    // A stale status answer must not lower the count, but a bust or a new order does.
    boolean restates = undoes(report) || report.is(FixTag.EXEC_TYPE, "0", "5", "D");
    SeenReport.KnownOrder after =
        counts
            ? new SeenReport.KnownOrder(
                orderName(report, each.maker),
                each.symbol,
                restates ? filled : Math.max(filled, filledBefore))
            : before == null || !before.symbol().equals(each.symbol)
                ? null
                : new SeenReport.KnownOrder(
                    before.name(), each.symbol, before.filled() + size(fills));
    seen.add(key, fillId, terms, each.tsNanos, after);
    // A restatement for a split changes the count with no trade.
    boolean explained =
        undoes(report)
            || (report.is(FixTag.EXEC_TYPE, "D") && report.is(FixTag.EXEC_RESTATEMENT_REASON, "0"));
    if (known && !explained && filled - filledBefore - size(fills) > ROUNDING_CONTRACTS) {
      throw new MissingFillsException(filledBefore, size(fills), filled);
    }
    return DropCopy.Effect.APPLIED;
  }

  private static String key(Execution each, boolean ofTrade) {
    FixFields report = each.report;
    report.text(FixTag.EXEC_TYPE);
    String key = each.key(0, report.text(FixTag.EXEC_ID));
    // Some venues give every report that is no trade one ExecID, such as 0.
    return ofTrade
        ? key
        : key
            + "|"
            + report.values(
                FixTag.ORDER_ID,
                FixTag.CL_ORD_ID,
                FixTag.EXEC_TYPE,
                FixTag.ORD_STATUS,
                FixTag.PRICE,
                FixTag.LEAVES_QTY)
            + (report.is(FixTag.EXEC_ID, "0") ? "|" + each.tsNanos : "");
  }

  /** As in the ledger, an id that returns after more than an hour is another session's. */
  private boolean isCopy(Execution each, String key, String terms) {
    SeenReport earlier = seen.find(key);
    if (earlier == null
        || (earlier.tsNanos() != null
            && !RecentFillIds.isSameFill(earlier.tsNanos(), each.tsNanos)
            && !(DropCopy.isResent(each.report) && earlier.terms().equals(terms)))) {
      return false;
    }
    if (!earlier.terms().equals(terms) && !earlier.terms().equals(LISTED)) {
      throw each.report.mustBe(
          FixTag.EXEC_ID, "new, as a trade of another price or size had it within the hour");
    }
    return true;
  }

  private void updateOrder(Execution each) {
    orders.update(each.report, each.maker, each.symbol, each.side, each.tsNanos);
  }

  private Event.Fill fill(Execution each, FixFields part, int idTag, int priceTag, int sizeTag) {
    if (part.contracts(sizeTag) == 0) {
      throw part.mustBe(sizeTag, "above 0 in a trade");
    }
    return DropCopy.checked(
        new Event.Fill(
            each.tsNanos,
            each.maker,
            each.symbol,
            each.side,
            part.priceNanos(priceTag),
            part.contracts(sizeTag),
            part.text(idTag),
            dialect.counterparty(each.report)));
  }

  /** Some venues tell of trades only in a status report's FillsGrp, which may list old ones too. */
  private List<Event.Fill> listedFills(Execution each, double mostContracts) {
    List<Event.Fill> unseen =
        each.report.entries(FixTag.FILL_EXEC_ID).stream()
            .filter(entry -> seen.find(each.key(0, entry.text(FixTag.FILL_EXEC_ID))) == null)
            .map(entry -> fill(each, entry, FixTag.FILL_EXEC_ID, FixTag.FILL_PX, FixTag.FILL_QTY))
            .toList();
    int first = 0;
    for (double left = size(unseen);
        left > mostContracts + ROUNDING_CONTRACTS && first < unseen.size();
        first++) {
      left -= unseen.get(first).size();
    }
    return unseen.subList(first, unseen.size());
  }

  private static double size(List<Event.Fill> fills) {
    return fills.stream().mapToDouble(Event.Fill::size).sum();
  }

  /** Sends the bust, and gives the id of its fill. */
  private String undo(Execution each, VenueHabits habits) {
    FixFields report = each.report;
    boolean corrects = report.is(FixTag.EXEC_TRANS_TYPE, "2") || report.is(FixTag.EXEC_TYPE, "G");
    String fillId = firstExecId(each, habits);
    double size = corrects ? report.contracts(FixTag.LAST_QTY) : 0;
    Event.Bust bust =
        DropCopy.checked(new Event.Bust(each.tsNanos, each.maker, each.symbol, fillId, size));
    // Many venues put no state of the order in a bust, or a status of their own.
    if (report.has(FixTag.ORDER_ID)
        && report.has(FixTag.LEAVES_QTY)
        && report.is(FixTag.ORD_STATUS, "0", "1", "2")) {
      updateOrder(each);
    }
    out.event(bust);
    return fillId;
  }

  /** A second correction refers to the first, but the ledger knows only the fill's own id. */
  private String firstExecId(Execution each, VenueHabits habits) {
    String reference = each.report.text(FixTag.EXEC_REF_ID);
    for (int daysBefore = 0; daysBefore <= 1; daysBefore++) {
      String start = each.key(daysBefore, "");
      SeenReport earlier = seen.find(start + reference);
      if (earlier == null && habits.isShortened(reference)) {
        earlier =
            seen.search(
                other ->
                    !other.terms().isEmpty()
                        && other.key().endsWith(reference)
                        && other.key().startsWith(start));
      }
      if (earlier != null) {
        return Objects.requireNonNullElse(
            earlier.fillId(), earlier.key().substring(start.length()));
      }
    }
    return reference;
  }
}
