package rebateadvisor.app.alert;

import com.fasterxml.jackson.annotation.JsonProperty;
import rebateadvisor.app.state.StoredJson;
import rebateadvisor.solver.model.Labelled;

/**
 * A record of {@code rebate.alerts}.
 *
 * @param ts the wall clock when it was raised or cleared
 * @param subject what in the book it is about, such as a maker or a model; empty for the whole book
 */
public record Alert(
    @JsonProperty("ts") String ts,
    @JsonProperty("kind") AlertKind kind,
    @JsonProperty("state") State state,
    @JsonProperty("severity") AlertKind.Severity severity,
    @JsonProperty("book") String book,
    @JsonProperty("subject") String subject,
    @JsonProperty("message") String message) {
  public static final StoredJson<Alert> FORMAT = StoredJson.of("alert", Alert.class);

  /** An alert is raised once, and cleared once. */
  public enum State implements Labelled {
    RAISED,
    CLEARED
  }

  /** The record key, which a raising and its clearing share. */
  public String key() {
    return kind.label() + "|" + book + "|" + subject;
  }
}
