package rebateadvisor.app.gateway.session;

import org.jspecify.annotations.Nullable;
import rebateadvisor.app.state.StoredJson;

/**
 * How far a session has got. It is committed with the events of the messages before {@code nextIn}.
 *
 * @param createdMillis when its sequence numbers began
 * @param heardNanos the venue's time up to which every message is known
 * @param withdrawn whether the makers' quotes have been ended for want of the session
 * @param alert the message of the alert that stands
 * @param beat changes every two seconds while quotes stand, to show that the gateway lives
 * @param notUnderstood whether the alert of that name stands; null if an earlier release wrote it
 */
record SessionCheckpoint(
    int nextIn,
    int nextOut,
    long createdMillis,
    long heardNanos,
    boolean withdrawn,
    @Nullable String alert,
    long beat,
    @Nullable Boolean notUnderstood) {
  static final StoredJson<SessionCheckpoint> FORMAT =
      StoredJson.of("fix session", SessionCheckpoint.class);

  static String lossMessage(String session, String cause) {
    return "FIX session %s is lost: %s. Its makers' quotes earn nothing until it is back"
        .formatted(session, cause);
  }

  SessionCheckpoint lost(String message) {
    return new SessionCheckpoint(
        nextIn, nextOut, createdMillis, heardNanos, true, message, 0, notUnderstood);
  }
}
