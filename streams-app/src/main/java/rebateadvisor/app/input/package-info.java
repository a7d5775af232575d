/** What advice and the ledger share: checking an input record, and what stands of a book. */
@NullMarked
package rebateadvisor.app.input;

import org.jspecify.annotations.NullMarked;
