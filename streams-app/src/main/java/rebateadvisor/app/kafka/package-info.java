/** Reaching Kafka: client settings, the topics, and a broker in this process. */
@NullMarked
package rebateadvisor.app.kafka;

import org.jspecify.annotations.NullMarked;
