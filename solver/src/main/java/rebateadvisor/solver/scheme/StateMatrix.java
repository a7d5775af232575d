package rebateadvisor.solver.scheme;

/** A step of the spread chain: a matrix over its states. Safe to share between threads. */
sealed interface StateMatrix permits SparseStep, ImplicitStep {
  /** out[s] = Σ matrix[s][t] × rows[t], for s from {@code first} up to {@code end}. */
  void multiply(double[][] out, double[][] rows, int first, int end, RowLayout layout);
}
