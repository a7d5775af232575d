/** The Kafka Streams application that runs the ledger and drift: thin shells round the rules. */
@NullMarked
package rebateadvisor.app.eventtime.stream;

import org.jspecify.annotations.NullMarked;
