package rebateadvisor.solver.scheme;

/**
 * What the maker's quotes and her running penalty add to φ per second. Safe to share between
 * threads.
 */
interface Quoting {
  void addTo(double[] out, double seconds, double[] phi, int state);
}
