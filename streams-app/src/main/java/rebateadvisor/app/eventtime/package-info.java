/**
 * One book's life in event time: its events put in order, and the rules that follow them. No Kafka.
 */
@NullMarked
package rebateadvisor.app.eventtime;

import org.jspecify.annotations.NullMarked;
