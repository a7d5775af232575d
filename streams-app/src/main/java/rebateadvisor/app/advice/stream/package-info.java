/** The Kafka Streams application that gives advice: thin shells round the rules. */
@NullMarked
package rebateadvisor.app.advice.stream;

import org.jspecify.annotations.NullMarked;
