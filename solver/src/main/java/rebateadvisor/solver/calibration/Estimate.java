package rebateadvisor.solver.calibration;

import rebateadvisor.solver.model.Model;

/**
 * A calibrated model, and how much of it is prior.
 *
 * @param spreadPrior over the generator's rows or, for the averaged method, the options' shares
 * @param fillPrior over the fill rates, two to a cell
 */
public record Estimate(Model model, PriorShare spreadPrior, PriorShare fillPrior) {}
