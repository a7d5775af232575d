/** Reads the input topics outside the streams. */
@NullMarked
package rebateadvisor.app.input.topic;

import org.jspecify.annotations.NullMarked;
