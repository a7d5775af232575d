package rebateadvisor.app.models;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.config.Mode;
import rebateadvisor.app.state.Json;

/**
 * A model on its way into service.
 *
 * @param request the id of the operator's command behind it
 * @param thenMode the mode to set if it goes live
 * @param fromNanos the event time from which it is to hold, if that is known already
 */
public record ModelChange(
    ChangeSource source,
    String version,
    String reason,
    @Nullable String request,
    @Nullable JsonNode evidence,
    @Nullable Mode thenMode,
    @Nullable Long fromNanos) {
  ModelChange(
      ChangeSource source,
      String version,
      String reason,
      @Nullable String request,
      @Nullable JsonNode evidence,
      @Nullable Mode thenMode) {
    this(source, version, reason, request, evidence, thenMode, null);
  }

  /** This change with what its model pays added to its evidence. */
  ModelChange priced(ModelEvaluator.Result result) {
    if (result.pays() == null) {
      return this;
    }
    ObjectNode more =
        evidence == null ? JsonNodeFactory.instance.objectNode() : evidence.deepCopy();
    more.set("pays", Json.tree(result.pays()));
    return new ModelChange(source, version, reason, request, more, thenMode, fromNanos);
  }

  /** This change with its evaluation's verdict added to its reason and its evidence. */
  ModelChange judged(ModelEvaluator.Result result) {
    ObjectNode more = evidence == null ? null : evidence.deepCopy();
    if (more != null && result.verdict() != null) {
      more.set("verdict", Json.tree(result.verdict()));
    }
    return new ModelChange(
        source, version, reason + ". Verdict: " + result.reason(), request, more, thenMode);
  }
}
