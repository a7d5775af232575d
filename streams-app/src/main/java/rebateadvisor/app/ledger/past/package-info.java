/** Runs the ledger's own rules over recorded events, with no Kafka and no clock. */
@NullMarked
package rebateadvisor.app.ledger.past;

import org.jspecify.annotations.NullMarked;
