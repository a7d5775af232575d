/** Statements summed from {@code rebate.accruals}, and operators' corrections to that topic. */
@NullMarked
package rebateadvisor.app.ledger.statement;

import org.jspecify.annotations.NullMarked;
