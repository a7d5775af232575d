package rebateadvisor.app.gateway;

import java.util.Collection;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import rebateadvisor.precompute.events.BadEventException;
import rebateadvisor.precompute.events.EventJson;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Labelled;

/**
 * One session's drop copy, as makers' events. It takes the application messages in the venue's
 * order. For one thread at a time.
 */
public final class DropCopy {
  /** What became of a message. */
  public enum Effect implements Labelled {
    APPLIED,
    REPEATED,
    IGNORED,
    REJECTED
  }

  private final VenueDialect dialect;
  private final VenueBook book;
  private final SeenReports seen;
  private final ExecutionReports executions;
  private final QuoteMessages quotes;

  /** Goes on from what {@code out} was earlier told to store. */
  public DropCopy(
      VenueDialect dialect,
      Collection<MakerOrders> orders,
      Collection<SeenReport> reports,
      DropCopyOutput out) {
    this.dialect = dialect;
    book = new VenueBook(orders, out);
    seen = new SeenReports(reports, out);
    executions = new ExecutionReports(dialect, book, seen, out);
    quotes = new QuoteMessages(dialect, book);
  }

  /**
   * Throws {@link BadEventException} for a message that cannot be read; then call {@link
   * #distrust}.
   */
  public Effect apply(FixFields message) {
    boolean refusesQuote =
        message.is(FixTag.MSG_TYPE, "j") && message.is(FixTag.REF_MSG_TYPE, "i", "S");
    if (!(refusesQuote || message.is(FixTag.MSG_TYPE, "8", "i", "S", "b", "AI", "Z", "r"))
        || QuoteMessages.acceptsAll(message)) {
      return Effect.IGNORED;
    }
    List<String> makers = makers(message);
    if (makers.isEmpty()) {
      return endDisowned(message);
    }
    return apply(message, makers);
  }

  /** Those whom it names, or else whose orders or quotes it names. Empty if it is about others. */
  private List<String> makers(FixFields message) {
    if (!dialect.namesParty(message)) {
      if (message.is(FixTag.MSG_TYPE, "j")) {
        message.text(FixTag.BUSINESS_REJECT_REF_ID);
        return book.owners(null, QuoteMessages.answeredBy(message));
      } else if (message.is(FixTag.MSG_TYPE, "b", "AI")
          && message.has(FixTag.QUOTE_ID)
          && !QuoteMessages.isCancel(message)
          && !(message.is(FixTag.MSG_TYPE, "AI") && message.is(FixTag.QUOTE_STATUS, "0"))) {
        return book.owners(null, QuoteMessages.answeredBy(message));
      } else if (message.is(FixTag.MSG_TYPE, "r") && message.has(FixTag.AFFECTED_ORDER_ID)) {
        return book.owners(null, QuoteMessages.affectedBy(message));
      } else if (message.is(FixTag.MSG_TYPE, "8") && ownersOfOrder(message).size() == 1) {
        return ownersOfOrder(message);
      }
    }
    return Stream.ofNullable(dialect.maker(message)).toList();
  }

  private List<String> ownersOfOrder(FixFields report) {
    try {
      return book.owners(dialect.symbol(report), ExecutionReports.namedBy(report));
    } catch (BadEventException ofNoOption) {
      return List.of();
    }
  }

  /** An order that is now reported under someone else's name is no longer hers. */
  private Effect endDisowned(FixFields message) {
    List<String> owners = message.is(FixTag.MSG_TYPE, "8") ? ownersOfOrder(message) : List.of();
    for (String maker : owners) {
      book.removeIn(
          message.eventNanos(), maker, dialect.symbol(message), ExecutionReports.namedBy(message));
    }
    return owners.isEmpty() ? Effect.IGNORED : Effect.APPLIED;
  }

  /** Only a message that ends things may have several makers, as when they chose one QuoteID. */
  private Effect apply(FixFields message, List<String> makers) {
    String maker = makers.get(0);
    long tsNanos = message.eventNanos();
    checked(new Event.CancelAll(tsNanos, maker, null));
    if (message.is(FixTag.MSG_TYPE, "8") && !ExecutionReports.isStatus(message)) {
      return executions.apply(message, maker, tsNanos);
    }
    String key = message.fingerprint().toString();
    boolean known = seen.find(key) != null;
    if (known && (message.is(FixTag.POSS_DUP_FLAG, "Y") || message.is(FixTag.POSS_RESEND, "Y"))) {
      return Effect.REPEATED;
    }
    switch (message.text(FixTag.MSG_TYPE)) {
      case "8" -> executions.apply(message, maker, tsNanos);
      case "i", "S" -> quotes.quote(message, maker, tsNanos);
      case "b", "AI", "j" -> makers.forEach(each -> quotes.answer(message, each, tsNanos));
      case "Z" -> quotes.quoteCancel(message, maker, tsNanos);
      default -> makers.forEach(each -> quotes.massCancelReport(message, each, tsNanos));
    }
    if (!known) {
      seen.add(key, null, "");
    }
    return Effect.APPLIED;
  }

  /** Ends whatever an unreadable message may have ended, so that it is not paid for. */
  public void distrust(FixFields message, long tsNanos) {
    Predicate<ShownOrder> doubtful;
    if (message.is(FixTag.MSG_TYPE, "8")) {
      boolean trade = ExecutionReports.isTrade(message);
      doubtful =
          order ->
              order.quote()
                  ? trade
                  : !message.has(FixTag.ORDER_ID) || ExecutionReports.concerns(message, order);
    } else {
      doubtful = order -> order.quote() || message.is(FixTag.MSG_TYPE, "r");
    }
    try {
      String maker = dialect.maker(message);
      if (maker != null) {
        book.remove(tsNanos, maker, doubtful);
      }
    } catch (BadEventException nobodyNamed) {
      // It may be any customer's, so only what it names is doubted. But only makers cancel quotes.
      boolean anyQuote = QuoteMessages.isCancel(message);
      book.remove(
          tsNanos,
          ExecutionReports.namedBy(message)
              .or(QuoteMessages.answeredBy(message))
              .or(order -> anyQuote && order.quote()));
    }
  }

  /**
   * Ends every quote from this time, but remembers the orders. Follow it with {@link #restore}
   * before any message.
   */
  public void withdraw(long tsNanos) {
    book.withdraw(tsNanos);
  }

  /** The same for stored orders, when no gateway is left to do it. */
  public static void withdraw(Collection<MakerOrders> orders, long tsNanos, DropCopyOutput out) {
    new VenueBook(orders, out).withdraw(tsNanos);
  }

  public void restore() {
    book.restore();
  }

  /** Forgets the withdrawn orders, when messages about them may have been lost for good. */
  public void forget() {
    book.forget();
  }

  public int restingOrders() {
    return book.resting().stream().mapToInt(held -> held.orders().size()).sum();
  }

  /** The event, if the service would read it. */
  static <E extends Event> E checked(E event) {
    EventJson.parse(EventJson.write(event));
    return event;
  }
}
