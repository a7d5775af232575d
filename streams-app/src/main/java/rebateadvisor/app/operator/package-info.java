/** The operators' side of a running cluster. */
@NullMarked
package rebateadvisor.app.operator;

import org.jspecify.annotations.NullMarked;
