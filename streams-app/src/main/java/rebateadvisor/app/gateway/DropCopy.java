package rebateadvisor.app.gateway;

import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import rebateadvisor.precompute.events.BadEventException;
import rebateadvisor.precompute.events.EventJson;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Labelled;

/**
 * One session's drop copy, as makers' events. It takes the application messages in the venue's
 * order. One that may change an order, a quote or a position is applied or rejected, never ignored.
 * For one thread at a time.
 */
public final class DropCopy {
  /** What became of a message. */
  public enum Effect implements Labelled {
    APPLIED,
    REPEATED,
    IGNORED,
    REJECTED
  }

  private static final Set<String> READ_TYPES =
      Set.of("8", "9", "i", "S", "b", "AI", "Z", "r", "j");

  /**
   * News, reference and market data, session matters, and requests, whose effect comes in a report.
   */
  private static final Set<String> HARMLESS_TYPES =
      Set.of(
          "6", "7", "B", "C", "D", "E", "F", "G", "H", "R", "V", "W", "X", "Y", "a", "c", "d", "e",
          "f", "g", "h", "q", "v", "w", "x", "y", "z", "AA", "AB", "AC", "AF", "AG", "AH", "BC",
          "BD", "BE", "BF");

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
    quotes = new QuoteMessages(dialect, book, seen);
  }

  /** A message in standard form, with the habits of the venue that sent it. */
  public record Message(FixFields fields, VenueHabits habits) {}

  public Message standard(FixFields sent) {
    VenueHabits habits = dialect.habits().of(sent);
    return new Message(habits.standard(sent), habits);
  }

  /**
   * Throws {@link BadEventException} for a message that cannot be read; then call {@link
   * #distrust}. Throws {@link MissingFillsException} after it has applied one.
   */
  public Effect apply(Message standard) {
    FixFields message = standard.fields;
    String type = message.text(FixTag.MSG_TYPE);
    if (HARMLESS_TYPES.contains(type)
        || dialect.habits().ignoredTypes().contains(type)
        || (type.equals("j") && !message.is(FixTag.REF_MSG_TYPE, "i", "S"))
        || QuoteMessages.acceptsAll(message)) {
      return Effect.IGNORED;
    }
    if (!READ_TYPES.contains(type)) {
      if (dialect.namesParty(message) && dialect.maker(message) == null) {
        return Effect.IGNORED;
      }
      throw message.mustBe(
          FixTag.MSG_TYPE,
          "a type that the session's Dialect knows, or be among its IgnoreMessageTypes");
    }
    book.expire(message.eventNanos());
    if (!type.equals("Z") && QuoteMessages.isCancel(message)) {
      String named = dialect.namesParty(message) ? dialect.maker(message) : "";
      if (named != null && quotes.acknowledgesCancel(message, named, message.eventNanos())) {
        return Effect.REPEATED;
      }
    }
    List<String> makers = makers(message);
    return makers.isEmpty() ? endDisowned(message) : apply(message, makers, standard.habits);
  }

  /** Ends the orders and quotes whose time is up by the venue's clock. */
  public void expire(long nowNanos) {
    book.expire(nowNanos);
  }

  static boolean isResent(FixFields message) {
    return message.is(FixTag.POSS_DUP_FLAG, "Y") || message.is(FixTag.POSS_RESEND, "Y");
  }

  /** Those whom it names, or else whose orders or quotes it names. Empty if it is about others. */
  private List<String> makers(FixFields message) {
    if (!dialect.namesParty(message)) {
      if (message.is(FixTag.MSG_TYPE, "j")) {
        message.text(FixTag.BUSINESS_REJECT_REF_ID);
        return book.quoters(QuoteMessages.answeredBy(message));
      } else if (message.is(FixTag.MSG_TYPE, "b", "AI")
          && message.has(FixTag.QUOTE_ID)
          && !QuoteMessages.isCancel(message)
          && !QuoteMessages.isStatement(message)) {
        return book.quoters(QuoteMessages.answeredBy(message));
      } else if (message.is(FixTag.MSG_TYPE, "r") && message.has(FixTag.AFFECTED_ORDER_ID)) {
        return book.owners(null, QuoteMessages.affectedBy(message));
      } else if (message.is(FixTag.MSG_TYPE, "9")) {
        return ownersOfOrder(message);
      } else if (message.is(FixTag.MSG_TYPE, "8") && ownersOfOrder(message).size() == 1) {
        return ownersOfOrder(message);
      }
    }
    return Stream.ofNullable(dialect.maker(message)).toList();
  }

  private List<String> ownersOfOrder(FixFields report) {
    try {
      return book.owners(instrument(report), OrderStates.namedBy(report));
    } catch (BadEventException ofNoOption) {
      return List.of();
    }
  }

  private @Nullable String instrument(FixFields report) {
    return report.has(dialect.symbolTag()) ? dialect.symbol(report) : null;
  }

  /** An order that is now reported under someone else's name is no longer hers. */
  private Effect endDisowned(FixFields message) {
    List<String> owners = message.is(FixTag.MSG_TYPE, "8") ? ownersOfOrder(message) : List.of();
    for (String maker : owners) {
      book.removeIn(message.eventNanos(), maker, instrument(message), OrderStates.namedBy(message));
    }
    return owners.isEmpty() ? Effect.IGNORED : Effect.APPLIED;
  }

  /** Only a message that ends things may have several makers, as when they chose one QuoteID. */
  private Effect apply(FixFields message, List<String> makers, VenueHabits habits) {
    String maker = makers.get(0);
    long tsNanos = message.eventNanos();
    checked(new Event.CancelAll(tsNanos, maker, null));
    if (message.is(FixTag.MSG_TYPE, "8") && !ExecutionReports.isStatus(message)) {
      return executions.apply(message, maker, tsNanos, habits);
    }
    String key = message.fingerprint().toString();
    boolean known = seen.find(key) != null;
    if (known && isResent(message)) {
      return Effect.REPEATED;
    }
    switch (message.text(FixTag.MSG_TYPE)) {
      case "8" -> executions.apply(message, maker, tsNanos, habits);
      case "9" ->
          makers.forEach(each -> new OrderStates(book).cancelRefused(message, each, tsNanos));
      case "i", "S" -> quotes.quote(message, maker, tsNanos);
      case "b", "AI", "j" -> makers.forEach(each -> quotes.answer(message, each, tsNanos));
      case "Z" -> quotes.quoteCancel(message, maker, tsNanos);
      default -> makers.forEach(each -> quotes.massCancelReport(message, each, tsNanos));
    }
    if (!known) {
      seen.add(key, "", tsNanos);
    }
    return Effect.APPLIED;
  }

  /** Ends whatever an unreadable message may have ended, so that it is not paid for. */
  public void distrust(Message standard, long tsNanos) {
    FixFields message = standard.fields;
    Predicate<ShownOrder> doubtful;
    if (message.is(FixTag.MSG_TYPE, "9") || !READ_TYPES.contains(message.values(FixTag.MSG_TYPE))) {
      doubtful = OrderStates.namedBy(message).or(QuoteMessages.answeredBy(message));
    } else if (message.is(FixTag.MSG_TYPE, "8")) {
      boolean trade = ExecutionReports.isTrade(message) && !ComplexOrders.isWhole(message);
      doubtful =
          order ->
              order.quote()
                  ? trade
                  : !message.has(FixTag.ORDER_ID) || OrderStates.concerns(message, order);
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
          OrderStates.namedBy(message)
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
