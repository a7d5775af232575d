package rebateadvisor.precompute.events;

import rebateadvisor.solver.model.InvalidInputException;

/** A record that is not a usable event. */
public final class BadEventException extends InvalidInputException {
  private static final int MAX_SHOWN_CHARS = 60;

  private final RejectReason reason;

  public BadEventException(RejectReason reason, String message) {
    super(message);
    this.reason = reason;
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
