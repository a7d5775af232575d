/** The Kafka Streams topology: thin shells round the rules. */
@NullMarked
package rebateadvisor.app.topology;

import org.jspecify.annotations.NullMarked;
