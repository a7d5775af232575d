package rebateadvisor.app.ledger.settle;

import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.config.ServiceConfig;
import rebateadvisor.app.kafka.TopicStore;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.app.ledger.LedgerStatus;
import rebateadvisor.app.ledger.accrual.Accrual;
import rebateadvisor.app.ledger.accrual.Explaining;
import rebateadvisor.app.ledger.accrual.StatementPeriod;
import rebateadvisor.app.ledger.past.BookEvents;
import rebateadvisor.app.ledger.past.LedgerRun;
import rebateadvisor.app.ledger.past.RecordedBooks;
import rebateadvisor.app.ledger.past.RunTerms;
import rebateadvisor.app.ledger.statement.LedgerRecords;
import rebateadvisor.app.ledger.statement.TermsInForce;
import rebateadvisor.app.ledger.topic.DayLog;
import rebateadvisor.app.models.ModelPeriod;
import rebateadvisor.app.models.catalog.PaySchedule;
import rebateadvisor.solver.model.InvalidInputException;
import rebateadvisor.solver.model.Model;

/**
 * What a cluster knows of the past from some time on: its terms and models, and its ledger's days
 * and progress. For one thread.
 */
public final class ClusterPast {
  final TopicStore topics;
  final LedgerRecords records;
  final PastModels models;
  final DayLog log;

  private final TermsInForce terms;

  /**
   * @param config holds only where no settings were logged
   * @param book null for all
   * @param solve gives the schedule of a model that paid before schedules were stored
   */
  public ClusterPast(
      TopicStore topics,
      ServiceConfig config,
      @Nullable String book,
      Instant from,
      Function<Model, PaySchedule> solve) {
    this.topics = topics;
    topics.require(Topics.MODELS);
    // First, so that all else is at least as new as the progress that it gives.
    records = LedgerRecords.read(topics);
    terms = TermsInForce.read(topics, from, config);
    terms.requireReadable();
    models = new PastModels(topics, book, terms.log(), solve);
    log = DayLog.read(topics, book, from);
  }

  public TermsInForce terms() {
    return terms;
  }

  /** The day of each book that was in service then, as far as its ledger has reached it. */
  List<BookDay> days(LocalDate date) {
    return models.books().stream().flatMap(book -> BookDay.of(book, date, this).stream()).toList();
  }

  /**
   * Up to when the book's accruals had been written. A retired book has written all that it ever
   * will.
   */
  long accruedToNanos(String book, LedgerRecords progress) {
    LedgerStatus status = progress.ledgers().get(book);
    if (status == null) {
      List<ModelPeriod> periods = models.periods(book);
      return periods.get(periods.size() - 1).version() == null ? Long.MAX_VALUE : 0;
    }
    if (status.accruedToNanos() == null) {
      throw new InvalidInputException(
          "the ledger of %s last ran under an earlier release; upgrade the service, and let it take an event"
              .formatted(book));
    }
    return status.accruedToNanos();
  }

  /** With no events yet. */
  RecordedBooks recorded(Map<String, RunTerms> termsByBook) {
    RecordedBooks recorded = new RecordedBooks();
    termsByBook.forEach(
        (book, run) ->
            recorded.addBook(book, run.periods(), version -> models.model(version).book()));
    return recorded;
  }

  /** Runs the ledger's rules, and gives the accruals of the period. */
  LedgerRun.Ending run(
      RunTerms run,
      StatementPeriod period,
      BookEvents events,
      Consumer<Accrual> accruals,
      @Nullable Explaining explaining) {
    Consumer<Accrual> ofPeriod =
        accrual -> {
          if (period.contains(accrual.minute())) {
            accruals.accept(accrual);
          }
        };
    return new LedgerRun(
            run, ServiceConfig.defaults(), models.tables(run), ofPeriod, alert -> {}, explaining)
        .over(events);
  }
}
