package rebateadvisor.app.gateway;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Side;

/**
 * Applies quotes, the venue's answers to them, and mass cancels. A maker has one quote in each
 * option, which her next replaces.
 */
record QuoteMessages(VenueDialect dialect, VenueBook book, SeenReports seen) {

  /** A later message with a cancel's QuoteID is no acknowledgement of it. */
  private static final long ACKNOWLEDGED_WITHIN_NANOS = TimeUnit.MINUTES.toNanos(1);

  /** The scope of a cancel that names no options. */
  private static final String ALL_OPTIONS = "*";

  private record Entry(String symbol, List<ShownOrder> sides) {}

  void quote(FixFields message, String maker, long tsNanos) {
    // The market cannot trade with an indicative or a private quote.
    if (message.is(FixTag.QUOTE_TYPE, "0") || message.is(FixTag.PRIVATE_QUOTE, "Y")) {
      return;
    }
    List<FixFields> parts = List.of(message);
    if (message.is(FixTag.MSG_TYPE, "i")) {
      message.text(FixTag.QUOTE_ENTRY_ID);
      List<FixFields> sets = message.entries(FixTag.QUOTE_SET_ID);
      parts =
          (sets.isEmpty() ? parts : sets)
              .stream()
                  .flatMap(
                      set ->
                          set.entries(FixTag.QUOTE_ENTRY_ID).stream()
                              .map(part -> within(set, part)))
                  .toList();
      if (parts.size() != message.entries(FixTag.QUOTE_ENTRY_ID).size()) {
        throw message.mustBe(FixTag.QUOTE_ENTRY_ID, "within a quote set, after tag 302");
      }
    }
    // All are read before any is applied.
    List<Entry> entries = parts.stream().map(part -> entry(message, part)).toList();
    entries.forEach(entry -> DropCopy.checked(new Event.Position(tsNanos, maker, entry.symbol, 0)));
    entries.forEach(
        entry ->
            book.replace(
                tsNanos,
                maker,
                entry.symbol,
                ShownOrder::quote,
                isStatement(message) ? keepingEnd(maker, entry) : entry.sides));
    // Otherwise she could have the venue's own cancel of this quote pass for an acknowledgement.
    if (!scopeOfCancel(message, maker, tsNanos).isEmpty()) {
      noteCancel(message, maker, "", tsNanos);
    }
  }

  /** A status report need not repeat when the quote ends. */
  private List<ShownOrder> keepingEnd(String maker, Entry entry) {
    Long untilNanos =
        book.orders(maker, entry.symbol).stream()
            .filter(order -> order.quote() && order.untilNanos() != null)
            .map(ShownOrder::untilNanos)
            .findFirst()
            .orElse(null);
    return entry.sides.stream()
        .map(side -> side.untilNanos() == null ? side.until(untilNanos) : side)
        .toList();
  }

  /** The entry, with the root and the time that its quote set gives for all. */
  private FixFields within(FixFields set, FixFields part) {
    boolean rootless = !part.has(FixTag.SYMBOL) && part.has(FixTag.STRIKE_PRICE);
    return part.with(FixTag.SYMBOL, rootless ? set.find(FixTag.UNDERLYING_SYMBOL) : null)
        .with(
            FixTag.VALID_UNTIL_TIME,
            part.has(FixTag.VALID_UNTIL_TIME) ? null : set.find(FixTag.QUOTE_SET_VALID_UNTIL_TIME));
  }

  private Entry entry(FixFields message, FixFields part) {
    List<ShownOrder> sides = new ArrayList<>();
    for (Side side : Side.values()) {
      int priceTag = side == Side.BID ? FixTag.BID_PX : FixTag.OFFER_PX;
      int sizeTag = side == Side.BID ? FixTag.BID_SIZE : FixTag.OFFER_SIZE;
      int defaultTag = side == Side.BID ? FixTag.DEF_BID_SIZE : FixTag.DEF_OFFER_SIZE;
      if (part.has(priceTag) && part.priceNanos(priceTag) > 0) {
        double size =
            part.has(sizeTag) || !message.has(defaultTag)
                ? part.contracts(sizeTag)
                : message.contracts(defaultTag);
        String quoteId = Objects.requireNonNullElse(message.find(FixTag.QUOTE_ID), "");
        String entryId = Objects.requireNonNullElse(part.find(FixTag.QUOTE_ENTRY_ID), "");
        Long untilNanos =
            part.untilNanos(
                part.has(FixTag.VALID_UNTIL_TIME) ? FixTag.VALID_UNTIL_TIME : FixTag.EXPIRE_TIME);
        sides.add(
            new ShownOrder(
                true, quoteId, entryId, side, part.priceNanos(priceTag), size, null, untilNanos));
      }
    }
    return new Entry(dialect.symbol(part), sides);
  }

  /** The quotes that an acknowledgement, a status report or a business reject is about. */
  static Predicate<ShownOrder> answeredBy(FixFields message) {
    int idTag = message.is(FixTag.MSG_TYPE, "j") ? FixTag.BUSINESS_REJECT_REF_ID : FixTag.QUOTE_ID;
    String id = message.find(idTag);
    return order -> order.quote() && order.id().equals(id);
  }

  /** A status report that says what her quote is. */
  static boolean isStatement(FixFields message) {
    return message.is(FixTag.MSG_TYPE, "AI") && message.is(FixTag.QUOTE_STATUS, "0", "16");
  }

  static boolean isCancel(FixFields message) {
    return message.is(FixTag.MSG_TYPE, "Z") || message.is(FixTag.QUOTE_STATUS, "1", "2", "3", "4");
  }

  /** Whether it says no more than a cancel just applied: this maker's, or with "" anyone's. */
  boolean acknowledgesCancel(FixFields message, String maker, long tsNanos) {
    String scope = scopeOfCancel(message, maker, tsNanos);
    if (scope.equals(ALL_OPTIONS)) {
      // Another maker may have given a quote that id.
      return !maker.isEmpty() || book.owners(null, answeredBy(message)).isEmpty();
    }
    return !scope.isEmpty()
        && message.is(FixTag.QUOTE_STATUS, "1")
        && (!message.has(dialect.symbolTag())
            || List.of(scope.split("\\|", -1)).containsAll(namedOptions(message)));
  }

  /** What the cancel with this QuoteID ended; empty if none has just been applied. */
  private String scopeOfCancel(FixFields message, String maker, long tsNanos) {
    SeenReport cancel = message.has(FixTag.QUOTE_ID) ? seen.find(cancelKey(message, maker)) : null;
    return cancel != null
            && tsNanos - Objects.requireNonNullElse(cancel.tsNanos(), 0L)
                < ACKNOWLEDGED_WITHIN_NANOS
        ? cancel.terms()
        : "";
  }

  private void noteCancel(FixFields message, String maker, String state, long tsNanos) {
    Stream.of(maker, "").forEach(name -> seen.add(cancelKey(message, name), state, tsNanos));
  }

  private static String cancelKey(FixFields message, String maker) {
    return "cancel|" + maker + "|" + message.text(FixTag.QUOTE_ID);
  }

  /** Whether it is an acknowledgement that changes nothing. */
  static boolean acceptsAll(FixFields message) {
    return message.is(FixTag.MSG_TYPE, "b")
        && message.is(FixTag.QUOTE_STATUS, "0")
        && !message.has(FixTag.QUOTE_ENTRY_REJECT_REASON);
  }

  /** A quote acknowledgement, a quote status report, or a business reject of a quote. */
  void answer(FixFields message, String maker, long tsNanos) {
    Predicate<ShownOrder> answered = answeredBy(message);
    if (message.is(FixTag.MSG_TYPE, "j") || message.is(FixTag.QUOTE_STATUS, "5")) {
      message.text(
          message.is(FixTag.MSG_TYPE, "j") ? FixTag.BUSINESS_REJECT_REF_ID : FixTag.QUOTE_ID);
      book.refuse(maker, answered);
    } else if (isCancel(message)) {
      cancel(message, maker, tsNanos, message.is(FixTag.QUOTE_STATUS, "1"), ShownOrder::quote);
    } else if (isStatement(message)) {
      if (message.has(FixTag.BID_PX) || message.has(FixTag.OFFER_PX)) {
        quote(message, maker, tsNanos);
      }
    } else if (message.is(FixTag.QUOTE_STATUS, "6", "7", "9", "14", "15", "17")) {
      // Removed, expired, not found, or cancelled, as for locking or crossing the market.
      if (message.is(FixTag.MSG_TYPE, "AI") && message.has(dialect.symbolTag())) {
        book.removeIn(tsNanos, maker, dialect.symbol(message), ShownOrder::quote);
      } else {
        message.text(FixTag.QUOTE_ID);
        book.remove(tsNanos, maker, answered);
      }
    } else if (message.has(FixTag.QUOTE_STATUS)
        && !message.is(FixTag.QUOTE_STATUS, "0", "8", "10", "11", "12", "13", "16")) {
      throw message.mustBe(
          FixTag.QUOTE_STATUS, "a standard quote status, or the session's Dialect set");
    } else {
      for (FixFields entry : message.entries(FixTag.QUOTE_ENTRY_ID)) {
        if (entry.has(FixTag.QUOTE_ENTRY_REJECT_REASON)) {
          book.refuse(
              maker, answered.and(order -> entry.is(FixTag.QUOTE_ENTRY_ID, order.clientId())));
        }
      }
    }
  }

  void quoteCancel(FixFields message, String maker, long tsNanos) {
    boolean namedOptions = message.text(FixTag.QUOTE_CANCEL_TYPE).equals("1");
    cancel(message, maker, tsNanos, namedOptions, ShownOrder::quote);
    if (message.has(FixTag.QUOTE_ID)) {
      noteCancel(
          message,
          maker,
          namedOptions ? String.join("|", namedOptions(message)) : ALL_OPTIONS,
          tsNanos);
    }
  }

  /** The orders that a mass cancel report lists. */
  static Predicate<ShownOrder> affectedBy(FixFields message) {
    Set<String> ids =
        message.entries(FixTag.AFFECTED_ORDER_ID).stream()
            .map(entry -> entry.text(FixTag.AFFECTED_ORDER_ID))
            .collect(Collectors.toSet());
    return order -> !order.quote() && ids.contains(order.id());
  }

  void massCancelReport(FixFields message, String maker, long tsNanos) {
    String response = message.text(FixTag.MASS_CANCEL_RESPONSE);
    if (response.equals("0")) {
      return;
    }
    if (!dialect.namesParty(message)) {
      book.remove(tsNanos, maker, affectedBy(message));
      return;
    }
    if (!message.has(FixTag.SIDE)) {
      cancel(message, maker, tsNanos, response.equals("1"), order -> !order.quote());
      return;
    }
    Side side = ExecutionReports.side(message);
    Predicate<ShownOrder> gone = order -> !order.quote() && order.side() == side;
    if (response.equals("1")) {
      cancel(message, maker, tsNanos, true, gone);
    } else {
      book.remove(tsNanos, maker, gone);
    }
  }

  /** The gateway knows no underlyings or products, so any scope wider than named options is all. */
  private void cancel(
      FixFields message,
      String maker,
      long tsNanos,
      boolean namedOptions,
      Predicate<ShownOrder> kind) {
    if (namedOptions) {
      namedOptions(message).forEach(symbol -> book.removeIn(tsNanos, maker, symbol, kind));
    } else {
      book.massCancel(tsNanos, maker, order -> dialect.massCancelEndsBoth() || kind.test(order));
    }
  }

  private List<String> namedOptions(FixFields message) {
    message.text(dialect.symbolTag());
    // Outside a repeating group, an instrument's fields may come in any order.
    List<FixFields> entries = message.entries(dialect.symbolTag());
    return (entries.size() == 1 ? List.of(message) : entries)
        .stream().map(dialect::symbol).toList();
  }
}
