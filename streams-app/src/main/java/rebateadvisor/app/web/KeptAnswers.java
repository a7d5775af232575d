package rebateadvisor.app.web;

import static java.util.Objects.requireNonNull;

import io.javalin.http.HttpStatus;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Answers that can take long. They are made on a worker's thread and kept for a while, and an HTTP
 * thread waits only briefly for one. Thread-safe.
 */
final class KeptAnswers {
  private static final int MAX_KEPT = 8;
  private static final String STOPPING = "the service is stopping";
  private static final Duration WAIT = Duration.ofSeconds(3);
  private static final Duration FRESH_FOR = Duration.ofSeconds(10);

  /** An answer is not made again until it is this many times as old as it took to make. */
  private static final int LEAST_AGE_OVER_WORK = 10;

  private static final class Kept {
    @Nullable Future<Object> earlier;
    Future<Object> latest = new CompletableFuture<>();
    volatile long staleAtNanos = Long.MAX_VALUE;
  }

  private final ExecutorService worker;
  private final boolean takesTurns;
  private final Function<Throwable, Refusal> refusalOf;
  private final Map<Object, Kept> keptByQuestion = new LinkedHashMap<>(MAX_KEPT, 1, true);
  private Future<?> lastStarted = CompletableFuture.completedFuture(null);

  /**
   * @param takesTurns whether the worker is shared, so that it is given only one job at a time
   * @param refusalOf words a failure of the work
   */
  KeptAnswers(ExecutorService worker, boolean takesTurns, Function<Throwable, Refusal> refusalOf) {
    this.worker = worker;
    this.takesTurns = takesTurns;
    this.refusalOf = refusalOf;
  }

  /** Equal questions must have answers of one type. */
  @SuppressWarnings("unchecked")
  <T> T answer(Object question, Supplier<T> work) {
    try {
      return (T) ask(question, work).get(WAIT.toMillis(), TimeUnit.MILLISECONDS);
    } catch (TimeoutException | CancellationException e) {
      throw askAgain();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw Refusal.unavailable(STOPPING);
    } catch (RejectedExecutionException e) {
      throw Refusal.unavailable(STOPPING);
    } catch (ExecutionException e) {
      Throwable cause = requireNonNull(e.getCause());
      throw cause instanceof Refusal refusal ? refusal : refusalOf.apply(cause);
    }
  }

  /** Frees the answers that would not be given again. */
  synchronized void dropOld() {
    keptByQuestion.values().removeIf(kept -> isStale(kept) && !mayStandIn(kept));
  }

  /** While an answer is made again, the one before stands. */
  private synchronized Future<Object> ask(Object question, Supplier<?> work) {
    Kept kept = keptByQuestion.get(question);
    if ((kept == null || isStale(kept)) && takesTurns && !lastStarted.isDone()) {
      if (kept == null || !mayStandIn(kept)) {
        throw askAgain();
      }
    } else if (kept == null) {
      kept = new Kept();
      start(kept, work);
      keptByQuestion.put(question, kept);
      if (keptByQuestion.size() > MAX_KEPT) {
        Object eldest = keptByQuestion.keySet().iterator().next();
        requireNonNull(keptByQuestion.remove(eldest)).latest.cancel(false);
      }
    } else if (isStale(kept)) {
      kept.earlier = mayStandIn(kept) ? kept.latest : null;
      start(kept, work);
    }
    return kept.latest.isDone() || kept.earlier == null ? kept.latest : kept.earlier;
  }

  private static boolean isStale(Kept kept) {
    return kept.latest.isDone() && System.nanoTime() >= kept.staleAtNanos;
  }

  private static boolean mayStandIn(Kept stale) {
    return System.nanoTime() - stale.staleAtNanos < FRESH_FOR.toNanos();
  }

  private void start(Kept kept, Supplier<?> work) {
    kept.latest =
        worker.submit(
            () -> {
              long startedNanos = System.nanoTime();
              try {
                return work.get();
              } finally {
                long nowNanos = System.nanoTime();
                long leastNanos = LEAST_AGE_OVER_WORK * (nowNanos - startedNanos);
                kept.staleAtNanos = nowNanos + Math.max(FRESH_FOR.toNanos(), leastNanos);
              }
            });
    lastStarted = kept.latest;
  }

  private static Refusal askAgain() {
    return new Refusal(HttpStatus.ACCEPTED, "it is being worked out from the topics; ask again");
  }
}
