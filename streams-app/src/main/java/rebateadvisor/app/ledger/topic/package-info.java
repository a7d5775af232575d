/** The topics that the ledger writes. */
@NullMarked
package rebateadvisor.app.ledger.topic;

import org.jspecify.annotations.NullMarked;
