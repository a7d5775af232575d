/** Text files as people save them. */
@NullMarked
package rebateadvisor.precompute.text;

import org.jspecify.annotations.NullMarked;
