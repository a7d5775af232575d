/** How rules keep their state without knowing Kafka. */
@NullMarked
package rebateadvisor.app.state;

import org.jspecify.annotations.NullMarked;
