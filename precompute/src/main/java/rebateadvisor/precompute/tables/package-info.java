/** A solved design as Chronicle Map files: writing, checking, looking up and exporting them. */
@NullMarked
package rebateadvisor.precompute.tables;

import org.jspecify.annotations.NullMarked;
