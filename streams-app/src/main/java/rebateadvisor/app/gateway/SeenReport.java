package rebateadvisor.app.gateway;

import com.fasterxml.jackson.annotation.JsonProperty;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.state.StoredJson;

/**
 * A message that has been applied, remembered so that a copy of it is not.
 *
 * @param number its place among the session's reports, from 0
 * @param fillId for a correction, the ExecID of the fill that it corrects
 * @param terms the price and size of a trade, which a true copy shares
 */
public record SeenReport(
    @JsonProperty("number") long number,
    @JsonProperty("key") String key,
    @JsonProperty("fill_id") @Nullable String fillId,
    @JsonProperty("terms") String terms) {
  public static final StoredJson<SeenReport> FORMAT = StoredJson.of("fix report", SeenReport.class);
}
