/** How rules keep their state without knowing Kafka. */
@NullMarked
package rebateadvisor.app.store;

import org.jspecify.annotations.NullMarked;
