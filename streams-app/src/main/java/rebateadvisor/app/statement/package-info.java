/** Statements summed from {@code rebate.accruals}, and operators' corrections to that topic. */
@NullMarked
package rebateadvisor.app.statement;

import org.jspecify.annotations.NullMarked;
