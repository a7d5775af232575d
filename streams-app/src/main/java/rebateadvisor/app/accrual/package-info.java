/** What the ledger writes: time and money in exact decimals that add up. */
@NullMarked
package rebateadvisor.app.accrual;

import org.jspecify.annotations.NullMarked;
