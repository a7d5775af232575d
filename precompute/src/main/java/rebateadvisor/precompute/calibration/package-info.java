/** Counts a book in market data files, and reports what was seen. */
@NullMarked
package rebateadvisor.precompute.calibration;

import org.jspecify.annotations.NullMarked;
