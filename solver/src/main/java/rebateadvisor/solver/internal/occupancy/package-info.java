/** Where a maker with a given policy spends her time. No part of the library's API. */
@NullMarked
package rebateadvisor.solver.internal.occupancy;

import org.jspecify.annotations.NullMarked;
