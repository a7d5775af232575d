package rebateadvisor.app.web;

import io.javalin.http.HttpStatus;
import java.time.YearMonth;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import rebateadvisor.app.config.ServiceConfig;
import rebateadvisor.app.kafka.Cluster;
import rebateadvisor.app.kafka.KafkaTopicStore;
import rebateadvisor.app.ledger.past.StretchQuery;
import rebateadvisor.app.ledger.settle.AccrualCheck;
import rebateadvisor.app.ledger.settle.Explainer;
import rebateadvisor.app.ledger.statement.AccrualLog;
import rebateadvisor.app.ledger.statement.Statements;
import rebateadvisor.app.ledger.terms.Days;
import rebateadvisor.app.models.catalog.PaySchedule;
import rebateadvisor.app.models.catalog.ServedBook;
import rebateadvisor.app.web.token.TokenOwner;
import rebateadvisor.solver.model.InvalidInputException;
import rebateadvisor.solver.model.Model;

/**
 * Works out firms' statements, explanations and schedules, on a thread apart from the operators'.
 * Firms take turns on it, one job each. Each has her own kept answers, so that she can neither push
 * out another's nor tell from a quick answer what another has asked. HTTP threads call it.
 */
public final class FirmAnswers implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(FirmAnswers.class);

  private final Supplier<Cluster> cluster;

  private final Function<Model, PaySchedule> solve;
  private final Function<String, @Nullable ServedBook> leaseTables;
  private final ExecutorService worker =
      Executors.newSingleThreadExecutor(task -> new Thread(task, "firm-answers"));
  private final Map<TokenOwner, KeptAnswers> keptByFirm = new ConcurrentHashMap<>();

  /**
   * @param solve gives the schedule of a model that paid before schedules were stored
   * @param leaseTables gives a lease on a book's tables in service
   */
  public FirmAnswers(
      Supplier<Cluster> cluster,
      Function<Model, PaySchedule> solve,
      Function<String, @Nullable ServedBook> leaseTables) {
    this.cluster = cluster;
    this.solve = solve;
    this.leaseTables = leaseTables;
  }

  FirmStatement statement(TokenOwner firm, StatementQuery query) {
    return (FirmStatement)
        answer(firm, query, () -> new FirmStatement(query.read(cluster.get()), firm));
  }

  FirmExplanation explanation(TokenOwner firm, StretchQuery query) {
    return (FirmExplanation) answer(firm, query, () -> explain(firm, query));
  }

  /** The model is the book's live one; a new one is not answered from what is kept. */
  FirmSchedule schedule(TokenOwner firm, String maker, String book, String model) {
    return (FirmSchedule)
        answer(
            firm,
            List.of(maker, book, model),
            () -> {
              ServedBook served = leaseTables.apply(book);
              if (served == null) {
                throw new Refusal(
                    HttpStatus.SERVICE_UNAVAILABLE,
                    "this instance has no tables for " + book + " yet");
              }
              try {
                return FirmSchedule.of(served, maker);
              } finally {
                served.tables().close();
              }
            });
  }

  void dropOld() {
    keptByFirm.values().forEach(KeptAnswers::dropOld);
  }

  private FirmExplanation explain(TokenOwner firm, StretchQuery query) {
    try (KafkaTopicStore topics = new KafkaTopicStore(cluster.get())) {
      AccrualLog log = new AccrualLog(topics, Set.of(), false);
      Explainer explainer = Explainer.of(topics, query, solve);
      Days days = explainer.terms().days(query.book());
      for (YearMonth month :
          Stream.of(query.fromNanos(), query.toNanos() - 1)
              .map(tsNanos -> YearMonth.from(days.dayOf(tsNanos)))
              .distinct()
              .toList()) {
        if (!firm.owns(
            query.maker(),
            new Statements(log, ServiceConfig.defaults(), month, null).statementTerms())) {
          throw new Refusal(
              HttpStatus.FORBIDDEN,
              "this maker was not yours when that month was closed, or at its end");
        }
      }
      return FirmExplanation.of(query, explainer, new AccrualCheck(log, query));
    }
  }

  private Object answer(TokenOwner firm, Object question, Supplier<Object> work) {
    return keptByFirm
        .computeIfAbsent(firm, unused -> new KeptAnswers(worker, true, FirmAnswers::refusalOf))
        .answer(
            question,
            () -> {
              try {
                return work.get();
              } catch (RuntimeException e) {
                if (!(e instanceof Refusal)) {
                  LOG.warn("Cannot answer firm {}: {}", firm.name(), e.toString());
                }
                throw e;
              }
            });
  }

  /** The cause goes only to the log, as it can quote another firm's record. */
  private static Refusal refusalOf(Throwable cause) {
    return cause instanceof InvalidInputException
        ? new Refusal(
            HttpStatus.CONFLICT, "the exchange's records cannot answer this; its log has the cause")
        : new Refusal(
            HttpStatus.SERVICE_UNAVAILABLE,
            "the exchange's records cannot be read now; its log has the cause");
  }

  @Override
  public void close() throws InterruptedException {
    worker.shutdownNow();
    worker.awaitTermination(10, TimeUnit.SECONDS);
  }
}
