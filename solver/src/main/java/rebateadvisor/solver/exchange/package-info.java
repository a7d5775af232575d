/** Schedules as the exchange sees them: what they cost, where they fail, and which target pays. */
@NullMarked
package rebateadvisor.solver.exchange;

import org.jspecify.annotations.NullMarked;
