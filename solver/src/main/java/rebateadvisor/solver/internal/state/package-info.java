/** How stored state is laid out as bytes. No part of the library's API. */
@NullMarked
package rebateadvisor.solver.internal.state;

import org.jspecify.annotations.NullMarked;
