/** The operators' commands for a running cluster. */
@NullMarked
package rebateadvisor.app.cli.admin;

import org.jspecify.annotations.NullMarked;
