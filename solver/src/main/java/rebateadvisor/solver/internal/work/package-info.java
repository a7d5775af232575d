/**
 * Threads and progress for the solver and the project's other modules. No part of the library's
 * interface.
 */
@NullMarked
package rebateadvisor.solver.internal.work;

import org.jspecify.annotations.NullMarked;
