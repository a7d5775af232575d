/** Text files as people save them, and figures as text. */
@NullMarked
package rebateadvisor.precompute.text;

import org.jspecify.annotations.NullMarked;
