package rebateadvisor.solver.scheme;

/** By index of a row, the rates of the fills that move her one stride up it and one down. */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and read in the hot loops.
record StrideRates(int length, double[] up, double[] down) {}
