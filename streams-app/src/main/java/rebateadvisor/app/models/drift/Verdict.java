package rebateadvisor.app.models.drift;

import com.fasterxml.jackson.annotation.JsonProperty;
import rebateadvisor.solver.model.Labelled;

/**
 * What becomes of a solved candidate. Money is per hour, for one maker, if the candidate is true.
 *
 * @param deviationGainPerHour what she gains by leaving the target under the served schedule
 * @param overpaidPerHour the served incentive beyond what is needed
 * @param thresholdPerHour what those two together had to exceed
 */
public record Verdict(
    @JsonProperty("outcome") Ruling outcome,
    @JsonProperty("reason") String reason,
    @JsonProperty("deviation_gain_per_hour") double deviationGainPerHour,
    @JsonProperty("overpaid_per_hour") double overpaidPerHour,
    @JsonProperty("threshold_per_hour") double thresholdPerHour) {
  /** The decision. */
  public enum Ruling implements Labelled {
    PROMOTE,
    NEEDS_APPROVAL,
    REFUSE
  }
}
