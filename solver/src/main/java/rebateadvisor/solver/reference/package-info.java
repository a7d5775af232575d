/**
 * Algorithm 1 as the paper writes it, which the production kernel is tested and timed against. It
 * shares only the model's values and the risk grid with that kernel.
 */
@NullMarked
package rebateadvisor.solver.reference;

import org.jspecify.annotations.NullMarked;
