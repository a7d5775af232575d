package rebateadvisor.solver.internal.work;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Shares independent pieces of work between threads, the caller being one. */
public final class Parallel {
  private Parallel() {}

  /** No more than there are processors. */
  public static int usable(int threads) {
    return Math.min(threads, Runtime.getRuntime().availableProcessors());
  }

  /**
   * The results, in the items' order. It throws the failure of the earliest item that has one, once
   * no thread is at work. An interrupt ends it with a {@link CancellationException}.
   */
  public static <A, B> List<B> map(List<A> items, int threads, Function<A, B> work) {
    List<FutureTask<B>> tasks =
        items.stream().map(item -> new FutureTask<>(() -> work.apply(item))).toList();
    // Running a task that another thread has begun does nothing, so each takes the next that is
    // free.
    List<Thread> helpers =
        IntStream.range(1, Math.min(usable(threads), items.size()))
            .mapToObj(helper -> new Thread(() -> tasks.forEach(FutureTask::run), "solver-share"))
            .toList();
    try {
      helpers.forEach(Thread::start);
      List<B> results = new ArrayList<>();
      int next = 0;
      for (FutureTask<B> task : tasks) {
        while (!task.isDone() && next < tasks.size()) {
          tasks.get(next++).run();
        }
        results.add(task.get());
      }
      return results;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException("the solve was interrupted");
    } catch (ExecutionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e);
    } finally {
      tasks.forEach(task -> task.cancel(true));
      helpers.forEach(Parallel::awaitEnd);
    }
  }

  private static void awaitEnd(Thread helper) {
    boolean interrupted = false;
    while (helper.isAlive()) {
      try {
        helper.join();
      } catch (InterruptedException e) {
        interrupted = true;
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }
}
