/** Streams of a file's rows: reading, merging, sorting and counting them. */
@NullMarked
package rebateadvisor.precompute.marketdata.rows;

import org.jspecify.annotations.NullMarked;
