/**
 * Changes a model's set of options: listed series join with borrowed rates, and expired ones leave.
 */
@NullMarked
package rebateadvisor.precompute.listing;

import org.jspecify.annotations.NullMarked;
