package rebateadvisor.app.web;

import io.javalin.http.HttpStatus;
import java.time.Instant;
import java.time.ZoneId;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.Supplier;
import rebateadvisor.app.config.ServiceConfig;
import rebateadvisor.app.kafka.Cluster;
import rebateadvisor.app.ledger.past.StretchQuery;
import rebateadvisor.app.ledger.settle.ClusterPast;
import rebateadvisor.app.ledger.settle.Explainer;
import rebateadvisor.app.ledger.statement.Statement;
import rebateadvisor.precompute.tables.Tables;
import rebateadvisor.solver.model.InvalidInputException;
import rebateadvisor.solver.model.Model;

/**
 * Works out statements and timelines for the API. They read the topics and can take long, so they
 * are made one at a time on a thread of their own, and kept for a while. HTTP threads call it.
 */
public final class PastAnswers implements AutoCloseable {
  private final Supplier<Cluster> cluster;
  private final ServiceConfig config;
  private final Function<Model, Tables> openTables;
  private final ExecutorService worker =
      Executors.newSingleThreadExecutor(task -> new Thread(task, "past-answers"));
  private final KeptAnswers kept = new KeptAnswers(worker, false, PastAnswers::refusalOf);

  public PastAnswers(
      Supplier<Cluster> cluster, ServiceConfig config, Function<Model, Tables> openTables) {
    this.cluster = cluster;
    this.config = config;
    this.openTables = openTables;
  }

  ZoneId zone() {
    return config.ledger().zone();
  }

  Statement statement(StatementQuery query) {
    return (Statement) kept.answer(query, () -> query.read(cluster.get(), config.ledger()));
  }

  Timeline timeline(StretchQuery query) {
    return (Timeline)
        kept.answer(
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

  private static Refusal refusalOf(Throwable cause) {
    return new Refusal(
        cause instanceof InvalidInputException
            ? HttpStatus.CONFLICT
            : HttpStatus.SERVICE_UNAVAILABLE,
        cause.getMessage() + Cluster.remedy(cause).map(remedy -> " " + remedy).orElse(""));
  }

  @Override
  public void close() throws InterruptedException {
    worker.shutdownNow();
    worker.awaitTermination(10, TimeUnit.SECONDS);
  }
}
