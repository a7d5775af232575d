/**
 * Classes every moment of each maker's quotes and accrues the paper's Eq. 9, exactly and in event
 * time. No Kafka.
 */
@NullMarked
package rebateadvisor.app.ledger;

import org.jspecify.annotations.NullMarked;
