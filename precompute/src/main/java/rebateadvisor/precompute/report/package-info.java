/** One self-contained HTML page about a model and its schedule. */
@NullMarked
package rebateadvisor.precompute.report;

import org.jspecify.annotations.NullMarked;
