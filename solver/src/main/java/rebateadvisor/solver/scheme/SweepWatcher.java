package rebateadvisor.solver.scheme;

import java.util.function.Supplier;

/** Sees each time node of a sweep, from the horizon back to time 0, on the calling thread. */
@FunctionalInterface
public interface SweepWatcher {
  SweepWatcher NONE = (secondsLeft, copy) -> {};

  /**
   * Called once for each node.
   *
   * @param copy gives the maker's response as if this node were time 0. Its regimes, hedges and φ
   *     are final, but not its range of fill values. It copies φ, and may be called only during
   *     this call.
   */
  void see(double secondsLeft, Supplier<BestResponse> copy);
}
