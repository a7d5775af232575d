/** Turns a venue's FIX drop copy into makers' events. It knows no socket, Kafka or clock. */
@NullMarked
package rebateadvisor.app.gateway;

import org.jspecify.annotations.NullMarked;
