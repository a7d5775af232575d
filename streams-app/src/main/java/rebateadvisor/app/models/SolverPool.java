package rebateadvisor.app.models;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.config.ModelSettings;
import rebateadvisor.solver.model.InvalidInputException;

/** The service's own threads for slow work, with a bounded queue and a time limit on each job. */
public final class SolverPool implements AutoCloseable {
  private static final int QUEUE_LENGTH = 32;

  private final ThreadPoolExecutor threads;
  private final ScheduledExecutorService watchdog =
      Executors.newSingleThreadScheduledExecutor(task -> daemon(task, "solver-watchdog"));
  private final Duration timeout;
  private final Timer solveTime;

  public SolverPool(ModelSettings settings, MeterRegistry registry) {
    timeout = settings.solveTimeout();
    threads =
        new ThreadPoolExecutor(
            settings.solverThreads(),
            settings.solverThreads(),
            0,
            TimeUnit.SECONDS,
            new ArrayBlockingQueue<>(QUEUE_LENGTH),
            task -> daemon(task, "solver"));
    solveTime =
        Timer.builder("rebate.solve")
            .description("Time taken to solve, judge and store a model")
            .serviceLevelObjectives(
                LongStream.of(1, 2, 5, 10, 30, 60, 120, 300, 600)
                    .mapToObj(Duration::ofSeconds)
                    .toArray(Duration[]::new))
            .register(registry);
    Gauge.builder("rebate.solve.queue.length", () -> threads.getQueue().size())
        .description("Solves waiting for a thread")
        .register(registry);
  }

  /**
   * Starts the job, which is cancelled if it overruns; null if the queue is full, so ask again
   * later.
   */
  public <T> @Nullable Future<T> offer(Supplier<T> job) {
    FutureTask<T> task = new FutureTask<>(() -> solveTime.record(job));
    boolean queued =
        offerUntimed(
            () -> {
              Future<?> alarm =
                  watchdog.schedule(
                      () -> task.cancel(true), timeout.toNanos(), TimeUnit.NANOSECONDS);
              task.run();
              alarm.cancel(false);
            });
    return queued ? task : null;
  }

  /** Starts work that has no time limit; false if the queue is full. */
  public boolean offerUntimed(Runnable work) {
    try {
      threads.execute(work);
      return true;
    } catch (RejectedExecutionException full) {
      return false;
    }
  }

  /** The result of a finished trial, whichever way it ended. */
  public Trial.Result resultOf(Future<Trial.Result> finished) {
    String cause;
    try {
      return finished.get();
    } catch (CancellationException e) {
      cause =
          "the solve ran past models.solve_timeout_seconds, which is " + timeout.toMillis() / 1e3;
    } catch (ExecutionException e) {
      cause =
          e.getCause() instanceof InvalidInputException refusal
              ? String.valueOf(refusal.getMessage())
              : String.valueOf(e.getCause());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      cause = "the service is stopping";
    }
    return new Trial.Result(Trial.Outcome.FAILED, cause, null);
  }

  private static Thread daemon(Runnable task, String name) {
    Thread thread = new Thread(task, name);
    thread.setDaemon(true);
    return thread;
  }

  @Override
  public void close() throws InterruptedException {
    threads.shutdownNow();
    watchdog.shutdownNow();
    threads.awaitTermination(5, TimeUnit.SECONDS);
  }
}
