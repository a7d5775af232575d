/** Market events as text: JSON records, and files of CSV or JSON Lines. */
@NullMarked
package rebateadvisor.precompute.marketdata;

import org.jspecify.annotations.NullMarked;
