/** Reads Databento's binary encoding, DBN, in versions 1 to 3. */
@NullMarked
package rebateadvisor.precompute.marketdata.dbn;

import org.jspecify.annotations.NullMarked;
