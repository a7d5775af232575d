/**
 * Surveillance's cases, holds on pay and second persons' approvals, as the log of terms has them.
 */
@NullMarked
package rebateadvisor.app.ledger.cases;

import org.jspecify.annotations.NullMarked;
