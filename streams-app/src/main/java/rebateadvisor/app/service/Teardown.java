package rebateadvisor.app.service;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Closes what was opened, last first, and goes on when one of them fails. */
public final class Teardown implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Teardown.class);

  private final Deque<AutoCloseable> opened = new ArrayDeque<>();

  public <T extends AutoCloseable> T add(T resource) {
    opened.push(resource);
    return resource;
  }

  /** Repeats a task on a thread of this name, from now until its turn comes to be closed. */
  @SuppressWarnings("FutureReturnValueIgnored") // Closing the timer ends the task.
  public void every(Duration pause, String name, Runnable task) {
    ScheduledExecutorService timer =
        Executors.newSingleThreadScheduledExecutor(work -> new Thread(work, name));
    add(
        () -> {
          timer.shutdownNow();
          // A check that ended later could raise an alert that nothing clears.
          timer.awaitTermination(1, TimeUnit.SECONDS);
        });
    Runnable guarded =
        () -> {
          try {
            task.run();
          } catch (RuntimeException e) {
            // Left to escape, it would end the repeats in silence.
            if (!timer.isShutdown()) {
              LOG.warn("The {} failed, and will try again", name, e);
            }
          }
        };
    timer.scheduleWithFixedDelay(guarded, 0, pause.toMillis(), TimeUnit.MILLISECONDS);
  }

  @Override
  public void close() {
    // A pending interrupt would make each close give up at once.
    boolean interrupted = Thread.interrupted();
    while (!opened.isEmpty()) {
      try {
        opened.pop().close();
      } catch (Exception e) {
        LOG.warn("A part of the service did not close cleanly", e);
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }
}
