/** Runs a day again from a cluster's topics or its archive: to settle it, and to explain it. */
@NullMarked
package rebateadvisor.app.ledger.settle;

import org.jspecify.annotations.NullMarked;
