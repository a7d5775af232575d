/**
 * What happens in a market, whether read from a file or a topic. Times are nanoseconds since the
 * epoch, prices are nanos of a price point, sizes are contracts, and symbols are canonical.
 */
@NullMarked
package rebateadvisor.solver.market;

import org.jspecify.annotations.NullMarked;
