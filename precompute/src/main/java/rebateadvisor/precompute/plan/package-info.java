/** Choosing what to pay for within a budget, and forecasting what that costs and buys. */
@NullMarked
package rebateadvisor.precompute.plan;

import org.jspecify.annotations.NullMarked;
