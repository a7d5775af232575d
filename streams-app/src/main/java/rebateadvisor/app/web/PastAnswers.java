package rebateadvisor.app.web;

import io.javalin.http.HttpStatus;
import java.time.YearMonth;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import rebateadvisor.app.config.ServiceConfig;
import rebateadvisor.app.kafka.Cluster;
import rebateadvisor.app.kafka.KafkaTopicStore;
import rebateadvisor.app.ledger.cases.AuditTrail;
import rebateadvisor.app.ledger.past.StretchQuery;
import rebateadvisor.app.ledger.settle.AccrualCheck;
import rebateadvisor.app.ledger.settle.Explainer;
import rebateadvisor.app.ledger.statement.AccrualLog;
import rebateadvisor.app.ledger.statement.Statement;
import rebateadvisor.app.ledger.statement.Statements;
import rebateadvisor.app.ledger.terms.Days;
import rebateadvisor.app.models.catalog.PaySchedule;
import rebateadvisor.app.web.token.TokenOwner;
import rebateadvisor.solver.model.Model;

/**
 * Works out statements and explanations. They read the topics and can take long, so they are made
 * one at a time on a thread of their own. The operators have one, and the firms share another.
 */
public final class PastAnswers implements AutoCloseable {
  private final Supplier<Cluster> cluster;
  private final Function<Model, PaySchedule> solve;
  private final ExecutorService worker;

  /**
   * @param solve gives the schedule of a model that paid before schedules were stored
   */
  public PastAnswers(String name, Supplier<Cluster> cluster, Function<Model, PaySchedule> solve) {
    this.cluster = cluster;
    this.solve = solve;
    worker = Executors.newSingleThreadExecutor(task -> new Thread(task, name));
  }

  /** The methods below are for this thread. */
  ExecutorService worker() {
    return worker;
  }

  Statement statement(StatementQuery query) {
    try (KafkaTopicStore topics = new KafkaTopicStore(cluster.get())) {
      Statements month = statements(new AccrualLog(topics, Set.of(), false), query.month());
      return query.day() == null
          ? month.ofMonth(query.book(), null)
          : month.ofDay(query.day(), query.book(), null);
    }
  }

  List<AuditTrail.Deed> auditTrail() {
    try (KafkaTopicStore topics = new KafkaTopicStore(cluster.get())) {
      return AuditTrail.read(topics);
    }
  }

  ScheduleHistory schedules(String book) {
    try (KafkaTopicStore topics = new KafkaTopicStore(cluster.get())) {
      return ScheduleHistory.read(topics, book);
    }
  }

  Timeline timeline(StretchQuery query) {
    try (KafkaTopicStore topics = new KafkaTopicStore(cluster.get())) {
      return Timeline.of(query, Explainer.of(topics, query, solve));
    }
  }

  /** Refuses a month in which the maker was not the firm's. */
  FirmExplanation explanation(TokenOwner firm, StretchQuery query, boolean mayCut) {
    try (KafkaTopicStore topics = new KafkaTopicStore(cluster.get())) {
      AccrualLog log = new AccrualLog(topics, Set.of(), false);
      Explainer explainer = Explainer.of(topics, query, solve);
      Days days = explainer.terms().days(query.book());
      if (!Stream.of(query.fromNanos(), query.toNanos() - 1)
          .map(tsNanos -> YearMonth.from(days.dayOf(tsNanos)))
          .distinct()
          .allMatch(month -> firm.owns(query.maker(), statements(log, month).statementTerms()))) {
        throw new Refusal(
            HttpStatus.FORBIDDEN,
            "this maker was not yours when that month was closed, or at its end");
      }
      return FirmExplanation.of(query, explainer, new AccrualCheck(log, query), mayCut);
    }
  }

  private static Statements statements(AccrualLog log, YearMonth month) {
    return new Statements(log, ServiceConfig.defaults(), month, null);
  }

  @Override
  public void close() throws InterruptedException {
    worker.shutdownNow();
    worker.awaitTermination(10, TimeUnit.SECONDS);
  }
}
