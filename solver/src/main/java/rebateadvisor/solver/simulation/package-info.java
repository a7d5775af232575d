/** Simulated markets that follow a model, and makers who trade in them or in recorded ones. */
@NullMarked
package rebateadvisor.solver.simulation;

import org.jspecify.annotations.NullMarked;
