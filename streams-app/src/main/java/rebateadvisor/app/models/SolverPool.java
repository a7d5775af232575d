package rebateadvisor.app.models;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.config.ModelSettings;
import rebateadvisor.solver.model.InvalidInputException;

/**
 * Runs slow work (solving, pricing, building tables) away from the stream threads, with a bounded
 * queue and a time limit on each job. Stream threads offer jobs and poll for their results; they
 * never wait for a solve.
 */
public final class SolverPool implements AutoCloseable {
  private static final int QUEUE_LENGTH = 32;
  private static final int BUILDERS = 4;

  private final ThreadPoolExecutor threads;

  /** Apart from the solves, as every priced book's ledger waits on it at each check. */
  private final ThreadPoolExecutor pricer = lane("pricer", 1);

  /**
   * Apart from the solves too, or a long one would stall the ledger of a book that lacks tables.
   */
  private final ExecutorService builders =
      Executors.newFixedThreadPool(BUILDERS, daemons("table-builder"));

  private final ScheduledExecutorService watchdog =
      Executors.newSingleThreadScheduledExecutor(daemons("solver-watchdog"));
  private final Duration timeout;
  private final Timer solveTime;

  public SolverPool(ModelSettings settings, MeterRegistry registry) {
    timeout = settings.solveTimeout();
    threads = lane("solver", settings.solverThreads());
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
    return offerTimed(threads, new FutureTask<>(() -> solveTime.record(job)));
  }

  /** As {@link #offer}, for work that seldom solves, and so is not counted as a solve. */
  <T> @Nullable Future<T> offerUncounted(Supplier<T> job) {
    return offerTimed(threads, new FutureTask<>(job::get));
  }

  /** As {@link #offer}, on the pricing thread. */
  <T> @Nullable Future<T> offerPricing(Supplier<T> job) {
    return offerTimed(pricer, new FutureTask<>(job::get));
  }

  private <T> @Nullable Future<T> offerTimed(ThreadPoolExecutor lane, FutureTask<T> task) {
    Runnable timed =
        () -> {
          Future<?> alarm =
              watchdog.schedule(() -> task.cancel(true), timeout.toNanos(), TimeUnit.NANOSECONDS);
          task.run();
          alarm.cancel(false);
        };
    try {
      lane.execute(timed);
      return task;
    } catch (RejectedExecutionException full) {
      return null;
    }
  }

  /** Opens or builds a live model's tables, with no time limit. */
  public void buildTables(Runnable work) {
    builders.execute(work);
  }

  /** The result of a finished evaluation, whichever way it ended. */
  public ModelEvaluator.Result resultOf(Future<ModelEvaluator.Result> finished) {
    String cause;
    try {
      return finished.get();
    } catch (CancellationException | ExecutionException e) {
      cause = causeOf(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      cause = "the service is stopping";
    }
    return new ModelEvaluator.Result(ModelEvaluator.Decision.FAILED, cause, null);
  }

  /** Why a job was cancelled or failed, in words. */
  String causeOf(Exception failure) {
    if (failure instanceof CancellationException) {
      return "the solve ran past models.solve_timeout_seconds, which is "
          + timeout.toMillis() / 1e3;
    }
    return failure.getCause() instanceof InvalidInputException refusal
        ? String.valueOf(refusal.getMessage())
        : String.valueOf(failure.getCause());
  }

  private static ThreadPoolExecutor lane(String name, int size) {
    return new ThreadPoolExecutor(
        size, size, 0, TimeUnit.SECONDS, new ArrayBlockingQueue<>(QUEUE_LENGTH), daemons(name));
  }

  private static ThreadFactory daemons(String name) {
    return task -> {
      Thread thread = new Thread(task, name);
      thread.setDaemon(true);
      return thread;
    };
  }

  @Override
  public void close() throws InterruptedException {
    threads.shutdownNow();
    pricer.shutdownNow();
    builders.shutdownNow();
    watchdog.shutdownNow();
    threads.awaitTermination(5, TimeUnit.SECONDS);
  }
}
