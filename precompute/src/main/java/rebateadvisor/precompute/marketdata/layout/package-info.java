/** What the columns of each vendor's CSV mean. */
@NullMarked
package rebateadvisor.precompute.marketdata.layout;

import org.jspecify.annotations.NullMarked;
