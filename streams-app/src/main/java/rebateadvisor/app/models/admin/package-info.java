/** The operators' side of a running cluster. */
@NullMarked
package rebateadvisor.app.models.admin;

import org.jspecify.annotations.NullMarked;
