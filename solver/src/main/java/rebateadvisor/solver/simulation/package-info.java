/** Simulated markets that follow a model, for demos and tests. */
@NullMarked
package rebateadvisor.solver.simulation;

import org.jspecify.annotations.NullMarked;
