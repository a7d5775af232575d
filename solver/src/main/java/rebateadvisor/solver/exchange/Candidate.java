package rebateadvisor.solver.exchange;

import org.jspecify.annotations.Nullable;
import rebateadvisor.solver.design.DesignSummary;
import rebateadvisor.solver.model.Model;

/**
 * One choice of targets, designed and valued.
 *
 * @param model the model with those targets
 * @param failure why its schedule must not be paid; null if it may be
 */
public record Candidate(
    Model model, DesignSummary summary, Appraisal appraisal, @Nullable String failure) {}
