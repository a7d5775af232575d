package rebateadvisor.app.input.fix;

import java.util.Collection;
import java.util.function.Predicate;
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
    if (!message.is(FixTag.MSG_TYPE, "8", "i", "S", "b", "AI", "Z", "r")) {
      return Effect.IGNORED;
    }
    String maker = dialect.maker(message);
    if (maker == null) {
      return Effect.IGNORED;
    }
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
      case "b", "AI" -> quotes.answer(message, maker, tsNanos);
      case "Z" -> quotes.quoteCancel(message, maker, tsNanos);
      default -> quotes.massCancelReport(message, maker, tsNanos);
    }
    if (!known) {
      seen.add(key, null);
    }
    return Effect.APPLIED;
  }

  /** Ends whatever an unreadable message may have ended, so that it is not paid for. */
  public void distrust(FixFields message, long tsNanos) {
    Predicate<ShownOrder> doubtful;
    if (message.is(FixTag.MSG_TYPE, "8")) {
      boolean trade = message.is(FixTag.EXEC_TYPE, "1", "2", "F");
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
      // It may be any customer's, so only what it names is doubted.
      book.remove(
          tsNanos,
          order -> message.is(order.quote() ? FixTag.QUOTE_ID : FixTag.ORDER_ID, order.id()));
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
