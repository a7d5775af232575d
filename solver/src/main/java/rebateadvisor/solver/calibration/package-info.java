/**
 * Estimates a model's rates from quotes and trades, by Appendix B of the paper. A {@link
 * rebateadvisor.solver.calibration.MarketCounter} turns events into counts, and an {@link
 * rebateadvisor.solver.calibration.Estimator} turns counts into a model.
 */
@NullMarked
package rebateadvisor.solver.calibration;

import org.jspecify.annotations.NullMarked;
