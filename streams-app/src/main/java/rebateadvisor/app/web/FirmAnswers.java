package rebateadvisor.app.web;

import io.javalin.http.HttpStatus;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import rebateadvisor.app.config.ServiceConfig;
import rebateadvisor.app.kafka.Cluster;
import rebateadvisor.app.ledger.past.StretchQuery;
import rebateadvisor.app.ledger.settle.AccrualCheck;
import rebateadvisor.app.ledger.settle.ClusterPast;
import rebateadvisor.app.ledger.settle.Explainer;
import rebateadvisor.app.ledger.statement.AccrualLog;
import rebateadvisor.app.ledger.statement.ClosedMonths;
import rebateadvisor.app.ledger.statement.LedgerRecords;
import rebateadvisor.app.ledger.statement.MonthClosing;
import rebateadvisor.app.models.catalog.ServedBook;
import rebateadvisor.app.web.token.TokenOwner;
import rebateadvisor.precompute.tables.Tables;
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
  private final ServiceConfig config;
  private final Function<Model, Tables> openTables;
  private final Function<String, @Nullable ServedBook> leaseTables;
  private final ExecutorService worker =
      Executors.newSingleThreadExecutor(task -> new Thread(task, "firm-answers"));
  private final Map<TokenOwner, KeptAnswers> keptByFirm = new ConcurrentHashMap<>();

  /**
   * @param openTables gives any model's tables, with a reference to close
   * @param leaseTables gives a lease on a book's tables in service
   */
  public FirmAnswers(
      Supplier<Cluster> cluster,
      ServiceConfig config,
      Function<Model, Tables> openTables,
      Function<String, @Nullable ServedBook> leaseTables) {
    this.cluster = cluster;
    this.config = config;
    this.openTables = openTables;
    this.leaseTables = leaseTables;
  }

  FirmStatement statement(TokenOwner firm, StatementQuery query) {
    return (FirmStatement)
        answer(
            firm, query, () -> new FirmStatement(query.read(cluster.get(), config.ledger()), firm));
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
    Cluster kafka = cluster.get();
    Instant from = Instant.EPOCH.plusNanos(query.fromNanos());
    ClosedMonths closed = LedgerRecords.read(kafka).closed();
    for (Instant time : List.of(from, Instant.EPOCH.plusNanos(query.toNanos() - 1))) {
      MonthClosing closing = closed.at(time);
      if (closing != null && !firm.owns(query.maker(), closing.terms())) {
        throw new Refusal(
            HttpStatus.FORBIDDEN, "this maker was not yours when that month was closed");
      }
    }
    return FirmExplanation.of(
        query,
        new Explainer(new ClusterPast(kafka, config, query.book(), from, openTables), false),
        new AccrualCheck(new AccrualLog(kafka, Set.of(), false), query));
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
