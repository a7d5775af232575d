package rebateadvisor.solver.exchange;

import java.util.concurrent.CancellationException;

/** Ends long work as the solver's sweeps do. */
final class Interrupts {
  private Interrupts() {}

  /** Leaves the thread's interrupt flag set. */
  static void check() {
    if (Thread.currentThread().isInterrupted()) {
      throw new CancellationException("the evaluation was interrupted");
    }
  }
}
