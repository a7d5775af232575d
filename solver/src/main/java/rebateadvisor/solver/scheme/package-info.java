/** The maker's control problem (Eq. 26) on a grid, and the sweeps that solve it. */
@NullMarked
package rebateadvisor.solver.scheme;

import org.jspecify.annotations.NullMarked;
