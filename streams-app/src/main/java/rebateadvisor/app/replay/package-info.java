/** Sends events to the input topics. */
@NullMarked
package rebateadvisor.app.replay;

import org.jspecify.annotations.NullMarked;
