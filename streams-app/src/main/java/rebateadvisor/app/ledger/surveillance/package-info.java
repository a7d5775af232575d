/** Judges how makers behave, a minute at a time. It changes no pay. */
@NullMarked
package rebateadvisor.app.ledger.surveillance;

import org.jspecify.annotations.NullMarked;
