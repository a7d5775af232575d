/** Reads the cells of a CSV file, as people and spreadsheets write them. */
@NullMarked
package rebateadvisor.precompute.marketdata.csv;

import org.jspecify.annotations.NullMarked;
