/** Sends events to the input topics. */
@NullMarked
package rebateadvisor.app.kafka.replay;

import org.jspecify.annotations.NullMarked;
