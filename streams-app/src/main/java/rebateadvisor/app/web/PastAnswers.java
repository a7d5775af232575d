package rebateadvisor.app.web;

import static java.util.Objects.requireNonNull;

import io.javalin.http.HttpStatus;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.YearMonth;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.config.ServiceConfig;
import rebateadvisor.app.kafka.Cluster;
import rebateadvisor.app.ledger.past.StretchQuery;
import rebateadvisor.app.ledger.settle.ClusterPast;
import rebateadvisor.app.ledger.settle.Explainer;
import rebateadvisor.app.ledger.statement.AccrualLog;
import rebateadvisor.app.ledger.statement.Statement;
import rebateadvisor.app.ledger.statement.StatementTerms;
import rebateadvisor.app.ledger.statement.Statements;
import rebateadvisor.precompute.tables.Tables;
import rebateadvisor.solver.model.InvalidInputException;
import rebateadvisor.solver.model.Model;

/**
 * Works out statements and timelines for the API. They read the topics and can take long, so they
 * are made one at a time on a thread of their own, and kept for a while. HTTP threads call it.
 */
public final class PastAnswers implements AutoCloseable {
  private static final int MAX_KEPT = 8;
  private static final Duration WAIT = Duration.ofSeconds(3);
  private static final Duration FRESH_FOR = Duration.ofSeconds(10);

  /** An answer is not made again until it is this many times as old as it took to make. */
  private static final int LEAST_AGE_OVER_WORK = 10;

  private static final class Kept {
    @Nullable Future<Object> earlier;
    Future<Object> latest = new CompletableFuture<>();
    volatile long staleAtNanos = Long.MAX_VALUE;
  }

  private final Supplier<Cluster> cluster;
  private final ServiceConfig config;
  private final Function<Model, Tables> openTables;
  private final ExecutorService worker =
      Executors.newSingleThreadExecutor(task -> new Thread(task, "past-answers"));
  private final Map<Object, Kept> keptByQuestion = new LinkedHashMap<>(MAX_KEPT, 1, true);

  public PastAnswers(
      Supplier<Cluster> cluster, ServiceConfig config, Function<Model, Tables> openTables) {
    this.cluster = cluster;
    this.config = config;
    this.openTables = openTables;
  }

  ZoneId zone() {
    return config.ledger().zone();
  }

  /** Of a day, or else of the month. */
  Statement statement(YearMonth month, @Nullable LocalDate day, @Nullable String book) {
    return (Statement)
        answer(
            Arrays.asList(month, day, book),
            () -> {
              Statements statements =
                  new Statements(new AccrualLog(cluster.get(), Set.of(), false));
              StatementTerms terms = StatementTerms.of(config.ledger(), zone());
              return day == null
                  ? statements.ofMonth(month, terms, book, null)
                  : statements.ofDay(day, terms, book, null);
            });
  }

  Timeline timeline(StretchQuery query) {
    return (Timeline)
        answer(
            query,
            () ->
                Timeline.of(
                    query,
                    new Explainer(
                        new ClusterPast(
                            cluster.get(),
                            config,
                            query.book(),
                            Instant.EPOCH.plusNanos(query.fromNanos()),
                            openTables),
                        false)));
  }

  private Object answer(Object question, Supplier<Object> work) {
    try {
      return ask(question, work).get(WAIT.toMillis(), TimeUnit.MILLISECONDS);
    } catch (TimeoutException | CancellationException e) {
      throw new Refusal(HttpStatus.ACCEPTED, "it is being worked out from the topics; ask again");
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new Refusal(HttpStatus.SERVICE_UNAVAILABLE, "the service is stopping");
    } catch (ExecutionException e) {
      Throwable cause = requireNonNull(e.getCause());
      if (cause instanceof Refusal refusal) {
        throw refusal;
      }
      throw new Refusal(
          cause instanceof InvalidInputException
              ? HttpStatus.CONFLICT
              : HttpStatus.SERVICE_UNAVAILABLE,
          cause.getMessage() + Cluster.remedy(cause).map(remedy -> " " + remedy).orElse(""));
    }
  }

  /** While an answer is made again, the one before stands. */
  private synchronized Future<Object> ask(Object question, Supplier<Object> work) {
    Kept kept = keptByQuestion.get(question);
    if (kept == null) {
      kept = new Kept();
      keptByQuestion.put(question, kept);
      start(kept, work);
      if (keptByQuestion.size() > MAX_KEPT) {
        requireNonNull(keptByQuestion.remove(keptByQuestion.keySet().iterator().next()))
            .latest
            .cancel(false);
      }
    } else if (kept.latest.isDone() && System.nanoTime() >= kept.staleAtNanos) {
      kept.earlier =
          System.nanoTime() - kept.staleAtNanos < FRESH_FOR.toNanos() ? kept.latest : null;
      start(kept, work);
    }
    return kept.latest.isDone() || kept.earlier == null ? kept.latest : kept.earlier;
  }

  private void start(Kept kept, Supplier<Object> work) {
    kept.latest =
        worker.submit(
            () -> {
              long startedNanos = System.nanoTime();
              try {
                return work.get();
              } finally {
                kept.staleAtNanos =
                    System.nanoTime()
                        + Math.max(
                            FRESH_FOR.toNanos(),
                            LEAST_AGE_OVER_WORK * (System.nanoTime() - startedNanos));
              }
            });
  }

  @Override
  public void close() throws InterruptedException {
    worker.shutdownNow();
    worker.awaitTermination(10, TimeUnit.SECONDS);
  }
}
