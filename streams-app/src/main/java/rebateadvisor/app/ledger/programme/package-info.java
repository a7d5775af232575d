/** What a programme asks of firms, and the alerts about their presence. */
@NullMarked
package rebateadvisor.app.ledger.programme;

import org.jspecify.annotations.NullMarked;
