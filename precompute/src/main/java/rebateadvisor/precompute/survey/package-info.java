/** Finds the options, ticks and deltas in market data, so that a book need not be typed. */
@NullMarked
package rebateadvisor.precompute.survey;

import org.jspecify.annotations.NullMarked;
