/** Opens market data files of any supported kind, as one stream of events. */
@NullMarked
package rebateadvisor.precompute.marketdata;

import org.jspecify.annotations.NullMarked;
