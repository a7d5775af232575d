/**
 * The log of terms: all that pay depends on but the events, each entry with its time and its
 * author.
 */
@NullMarked
package rebateadvisor.app.ledger.terms;

import org.jspecify.annotations.NullMarked;
