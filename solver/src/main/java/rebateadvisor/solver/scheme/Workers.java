package rebateadvisor.solver.scheme;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;
import rebateadvisor.solver.internal.work.Interrupts;

/**
 * Threads that run one short phase after another, the caller being worker 0. A phase lasts tens of
 * microseconds, less than waking a parked thread, so they spin before they yield.
 */
final class Workers implements AutoCloseable {
  private static final int SPINS = 500;
  private static final int YIELDS = 2_000;
  private static final long PARK_NANOS = 50_000;

  private final int count;
  private final AtomicInteger running = new AtomicInteger();
  private final AtomicLong phases = new AtomicLong();
  private volatile IntConsumer phase = worker -> {};
  private volatile @Nullable Throwable failure;
  private volatile boolean closed;

  Workers(int count) {
    this.count = count;
    for (int worker = 1; worker < count; worker++) {
      int id = worker;
      Thread thread = new Thread(() -> serve(id), "solver-" + id);
      thread.setDaemon(true);
      thread.start();
    }
  }

  /** Returns when every worker has run the phase. */
  void run(IntConsumer next) {
    Interrupts.check();
    phase = next;
    running.set(count - 1);
    phases.incrementAndGet();
    next.accept(0);
    for (long waits = 0; running.get() > 0; waits++) {
      pause(waits);
    }
    if (failure != null) {
      throw new IllegalStateException("a solver thread failed", failure);
    }
  }

  @Override
  public void close() {
    closed = true;
  }

  private void serve(int worker) {
    for (long served = 0; ; served++) {
      for (long waits = 0; phases.get() == served; waits++) {
        if (closed) {
          return;
        }
        pause(waits);
      }
      try {
        phase.accept(worker);
      } catch (RuntimeException | Error e) {
        failure = e;
      }
      running.decrementAndGet();
    }
  }

  @SuppressWarnings(
      "ThreadPriorityCheck") // Yielding lets a descheduled worker finish on a busy machine.
  private static void pause(long waits) {
    if (waits < SPINS) {
      Thread.onSpinWait();
    } else if (waits < SPINS + YIELDS) {
      Thread.yield();
    } else {
      LockSupport.parkNanos(PARK_NANOS);
    }
  }
}
