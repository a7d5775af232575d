package rebateadvisor.solver.internal.work;

import java.util.concurrent.CancellationException;

/** Ends long work when its thread is interrupted. */
public final class Interrupts {
  private Interrupts() {}

  /** Leaves the thread's interrupt flag set. */
  public static void check() {
    if (Thread.currentThread().isInterrupted()) {
      throw new CancellationException("the work was interrupted");
    }
  }
}
