package rebateadvisor.solver.exchange;

import org.jspecify.annotations.Nullable;
import rebateadvisor.solver.design.DesignSummary;
import rebateadvisor.solver.internal.occupancy.Occupancy;
import rebateadvisor.solver.model.Model;

/**
 * One choice of targets, designed and valued.
 *
 * @param model the model with those targets
 * @param failure why its schedule must not be paid; null if it may be
 * @param hour over an hour in which she carries her position, where the appraisal is of one horizon
 */
public record Candidate(
    Model model,
    DesignSummary summary,
    Appraisal appraisal,
    @Nullable String failure,
    Performance hour) {
  /** With the horizon's means standing for the hour's. */
  public Candidate(
      Model model, DesignSummary summary, Appraisal appraisal, @Nullable String failure) {
    this(model, summary, appraisal, failure, appraisal.mean());
  }

  /**
   * The certainty equivalent, plus the value of the narrower spread over the same horizon.
   *
   * @param tickValue money an hour, for a tick off the mean spread
   */
  public double worth(double tickValue) {
    return appraisal.certaintyEquivalent()
        + tickValue
            * 2
            * hour.improvingShare()
            * appraisal.horizonSeconds()
            / Occupancy.HOUR_SECONDS;
  }
}
