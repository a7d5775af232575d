/** The records of money and time that the ledger writes. */
@NullMarked
package rebateadvisor.app.ledger.accrual;

import org.jspecify.annotations.NullMarked;
