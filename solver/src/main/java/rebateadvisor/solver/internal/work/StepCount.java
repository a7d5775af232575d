package rebateadvisor.solver.internal.work;

import java.util.concurrent.atomic.AtomicLong;

/** The time steps of all this process's sweeps, for showing progress. No result depends on it. */
public final class StepCount {
  private static final AtomicLong PLANNED = new AtomicLong();
  private static final AtomicLong DONE = new AtomicLong();

  private StepCount() {}

  public static void plan(long steps) {
    PLANNED.addAndGet(steps);
  }

  public static void step() {
    DONE.incrementAndGet();
  }

  /** Of the sweeps that have begun. */
  public static long planned() {
    return PLANNED.get();
  }

  public static long done() {
    return DONE.get();
  }
}
