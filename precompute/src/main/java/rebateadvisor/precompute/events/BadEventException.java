package rebateadvisor.precompute.events;

import org.jspecify.annotations.Nullable;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.InvalidInputException;

/** A record that is not a usable event. */
public final class BadEventException extends InvalidInputException {
  private static final int MAX_SHOWN_CHARS = 60;

  private final RejectReason reason;

  private final transient Event.@Nullable MakerQuote withdrawal;

  public BadEventException(RejectReason reason, String message) {
    this(reason, message, null);
  }

  /** For a record of which this much could be read. */
  public BadEventException(RejectReason reason, String message, @Nullable Event event) {
    super(message);
    this.reason = reason;
    withdrawal =
        event instanceof Event.MakerQuote own
            ? new Event.MakerQuote(
                own.tsNanos(), own.maker(), own.symbol(), Event.NO_PRICE, 0, Event.NO_PRICE, 0)
            : null;
  }

  /**
   * If the record is a maker's quote, the empty one that stands for it: she meant to replace her
   * last, so that must not go on earning.
   */
  public Event.@Nullable MakerQuote withdrawal() {
    return withdrawal;
  }

  /** The same problem, in a record of which this much could be read. */
  BadEventException in(@Nullable Event event) {
    return event == null
        ? this
        : new BadEventException(reason, String.valueOf(getMessage()), event);
  }

  public RejectReason reason() {
    return reason;
  }

  public static BadEventException badValue(String key, String rule, CharSequence value) {
    return new BadEventException(
        RejectReason.BAD_VALUE, key + " must " + rule + ", but is " + shown(value.toString()));
  }

  /** A user's text, made short and safe for a log line or a terminal. */
  public static String shown(String text) {
    String start =
        text.length() > MAX_SHOWN_CHARS ? text.substring(0, MAX_SHOWN_CHARS) + "..." : text;
    return '"' + start.replaceAll("[\\p{Cc}\\p{Cf}\\p{Zl}\\p{Zp}]", "?") + '"';
  }
}
