package rebateadvisor.app.drift;

import rebateadvisor.solver.model.Labelled;

/**
 * What becomes of a solved candidate. Money is per hour, for one maker, if the candidate is true.
 *
 * @param deviationGainPerHour what she gains by leaving the target under the served schedule
 * @param overpaidPerHour the served incentive beyond what is needed
 * @param thresholdPerHour what those two together had to exceed
 */
public record Verdict(
    Outcome outcome,
    String reason,
    double deviationGainPerHour,
    double overpaidPerHour,
    double thresholdPerHour) {
  /** The decision. */
  public enum Outcome implements Labelled {
    PROMOTE,
    NEEDS_APPROVAL,
    REFUSE
  }
}
