/** A Kafka broker inside the process, and its repair after a kill. */
@NullMarked
package rebateadvisor.app.broker;

import org.jspecify.annotations.NullMarked;
