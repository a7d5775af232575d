package rebateadvisor.app.alert;

import java.time.Instant;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.state.StoredJson;
import rebateadvisor.solver.model.Labelled;

/**
 * A record of {@code rebate.alerts}.
 *
 * @param ts the wall clock when it was raised or cleared
 * @param subject what in the book it is about, such as a maker or a model; empty for the whole book
 * @param evidence given when a surveillance alert is raised
 */
public record Alert(
    String ts,
    AlertKind kind,
    State state,
    AlertKind.Severity severity,
    String book,
    String subject,
    String message,
    @Nullable AlertEvidence evidence) {
  public static final StoredJson<Alert> FORMAT = StoredJson.of("alert", Alert.class);

  public Alert(
      String ts,
      AlertKind kind,
      State state,
      AlertKind.Severity severity,
      String book,
      String subject,
      String message) {
    this(ts, kind, state, severity, book, subject, message, null);
  }

  /** An alert is raised once, and cleared once. */
  public enum State implements Labelled {
    RAISED,
    CLEARED
  }

  /** An update from before this raising is of an earlier one. */
  public Alert updatedBy(@Nullable Alert update) {
    return update == null || Instant.parse(update.ts).isBefore(Instant.parse(ts))
        ? this
        : new Alert(ts, kind, state, severity, book, subject, update.message, update.evidence);
  }

  /** The record key, which a raising and its clearing share. */
  public String key() {
    return kind.label() + "|" + book + "|" + subject;
  }
}
