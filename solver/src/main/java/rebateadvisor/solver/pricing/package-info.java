/** Prices and Greeks from contract terms: Black-Scholes, Heston, and the model of Eq. 1-2. */
@NullMarked
package rebateadvisor.solver.pricing;

import org.jspecify.annotations.NullMarked;
