/** Whether a schedule holds on recorded days that its model has not seen. */
@NullMarked
package rebateadvisor.precompute.validation;

import org.jspecify.annotations.NullMarked;
