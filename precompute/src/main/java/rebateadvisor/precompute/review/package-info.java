/** Measuring a market before and after a programme began. */
@NullMarked
package rebateadvisor.precompute.review;

import org.jspecify.annotations.NullMarked;
