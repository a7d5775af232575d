package rebateadvisor.app.web;

import io.javalin.http.HttpStatus;
import java.time.ZoneId;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.Supplier;
import rebateadvisor.app.config.LedgerSettings;
import rebateadvisor.app.kafka.Cluster;
import rebateadvisor.app.kafka.KafkaTopicStore;
import rebateadvisor.app.ledger.past.StretchQuery;
import rebateadvisor.app.ledger.settle.Explainer;
import rebateadvisor.app.ledger.statement.Statement;
import rebateadvisor.app.models.catalog.PaySchedule;
import rebateadvisor.solver.model.InvalidInputException;
import rebateadvisor.solver.model.Model;

/**
 * Works out statements and timelines for the API. They read the topics and can take long, so they
 * are made one at a time on a thread of their own, and kept for a while. HTTP threads call it.
 */
public final class PastAnswers implements AutoCloseable {
  private final Supplier<Cluster> cluster;
  private final Supplier<LedgerSettings> inForce;
  private final Function<Model, PaySchedule> solve;
  private final ExecutorService worker =
      Executors.newSingleThreadExecutor(task -> new Thread(task, "past-answers"));
  private final KeptAnswers kept = new KeptAnswers(worker, false, PastAnswers::refusalOf);

  public PastAnswers(
      Supplier<Cluster> cluster,
      Supplier<LedgerSettings> inForce,
      Function<Model, PaySchedule> solve) {
    this.cluster = cluster;
    this.inForce = inForce;
    this.solve = solve;
  }

  ZoneId zone() {
    return inForce.get().zone();
  }

  Statement statement(StatementQuery query) {
    return (Statement) kept.answer(query, () -> query.read(cluster.get()));
  }

  Timeline timeline(StretchQuery query) {
    return (Timeline)
        kept.answer(
            query,
            () -> {
              try (KafkaTopicStore topics = new KafkaTopicStore(cluster.get())) {
                return Timeline.of(query, Explainer.of(topics, query, solve));
              }
            });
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
