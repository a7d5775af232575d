package rebateadvisor.app.input.fix.session;

import rebateadvisor.app.state.StoredJson;
import com.fasterxml.jackson.annotation.JsonProperty;
import org.jspecify.annotations.Nullable;

/** How far a session has got. It is committed with the events of the messages before {@code nextIn}.
 *
 * @param createdMillis when its sequence numbers began
 * @param heardNanos the venue's time up to which every message is known
 * @param withdrawn whether the makers' quotes have been ended for want of the session
 * @param alert the message of the alert that stands
 */
record SessionCheckpoint(@JsonProperty("next_in") int nextIn, @JsonProperty("next_out") int nextOut, @JsonProperty("created_millis") long createdMillis, @JsonProperty("heard_nanos") long heardNanos, @JsonProperty("withdrawn") boolean withdrawn, @JsonProperty("alert") @Nullable String alert) {
static final StoredJson<SessionCheckpoint> FORMAT = StoredJson.of("fix session", SessionCheckpoint.class);
}
