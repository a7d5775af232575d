package rebateadvisor.app.eventtime;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import rebateadvisor.app.MemoryTopics;
import rebateadvisor.app.config.ServiceConfig;
import rebateadvisor.app.kafka.TopicStore;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.app.ledger.accrual.Accrual;
import rebateadvisor.app.ledger.accrual.AccrualMeasure;
import rebateadvisor.app.ledger.accrual.AccrualSelection;
import rebateadvisor.app.ledger.accrual.StatementPeriod;
import rebateadvisor.app.ledger.settle.ClusterPast;
import rebateadvisor.app.ledger.settle.Corrections;
import rebateadvisor.app.ledger.settle.Excluder;
import rebateadvisor.app.ledger.settle.MonthCloser;
import rebateadvisor.app.ledger.settle.Settler;
import rebateadvisor.app.ledger.statement.AccrualIndexer;
import rebateadvisor.app.ledger.statement.AccrualLog;
import rebateadvisor.app.ledger.statement.Invoice;
import rebateadvisor.app.ledger.statement.Statement;
import rebateadvisor.app.ledger.statement.StatementExport;
import rebateadvisor.app.ledger.statement.Statements;
import rebateadvisor.app.ledger.statement.TermsInForce;
import rebateadvisor.app.ledger.terms.TermsEntry;
import rebateadvisor.app.ledger.terms.TermsEntry.CaseAction;
import rebateadvisor.app.ledger.topic.LedgerTopics;
import rebateadvisor.app.models.catalog.PaySchedule;
import rebateadvisor.app.state.Json;
import rebateadvisor.precompute.marketdata.EventFiles;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Model;

/**
 * One book's live ledger with the commands that correct and close it, as the command line runs
 * them, on topics in the heap.
 */
final class BackOffice implements AutoCloseable {
  static final String BOOK = "SPY-270115";

  /** Every schedule is stored, so nothing may be solved again. */
  static final Function<Model, PaySchedule> NO_SOLVER =
      model -> {
        throw new AssertionError("a past model was solved again");
      };

  final BookHarness book;
  final MemoryTopics topics;
  boolean mayBeTrimmed;
  long eventsPerCheckpoint = 20;
  private int logsOpened;

  /** What the commands are given as {@code --config}. */
  ServiceConfig config = ServiceConfig.defaults();

  Function<Model, PaySchedule> solver = NO_SOLVER;

  BackOffice(Path directory, String yaml, Model model) {
    book = new BookHarness(directory, yaml, model);
    topics = book.topics;
  }

  /** Sends the events, and lets the ledger write all that it can. */
  void feed(Event... events) {
    book.pass(1);
    book.send(events);
    book.fallSilent(6);
  }

  Settler settle(String day, Path... data) {
    LocalDate date = LocalDate.parse(day);
    try (Corrections corrections = new Corrections();
        EventFiles files = data.length == 0 ? null : EventFiles.open(List.of(data))) {
      Settler settler =
          new Settler(
              new ClusterPast(topics, config, null, Settler.pastNeededFrom(date), solver),
              log(),
              new Settler.Run("test", now(), false, eventsPerCheckpoint),
              corrections);
      settler.settle(new Settler.Request(date, files, false));
      corrections.commit(topics.begin());
      return settler;
    }
  }

  void exclude(Instant from, Instant to, String maker, String symbol, boolean undo) {
    TermsEntry.Exclusion command =
        TermsEntry.Exclusion.of(
            new AccrualSelection(new StatementPeriod(from, to), BOOK, maker, symbol),
            undo,
            "a test",
            "test",
            now());
    try (Corrections corrections = new Corrections()) {
      new Excluder(log(), terms().log()).plan(command, corrections);
      corrections.commit(topics.begin());
    }
  }

  /** A step of a case, as of the ledger's present time. */
  void act(CaseAction.Kind action, String target) {
    long reachedNanos =
        statements("2099-01").ofMonth(null, null).ledgers().get(BOOK).accruedToNanos();
    try (TopicStore.Transaction transaction = topics.begin()) {
      transaction.send(
          LedgerTopics.record(
              new CaseAction(
                  now().toString(),
                  action.label() + " user",
                  now().toString(),
                  action,
                  target,
                  "a test",
                  null,
                  List.of(target),
                  reachedNanos)));
      transaction.commit();
    }
  }

  void index() {
    AccrualIndexer.index(
        topics,
        topics.spans(Topics.ACCRUALS).get(0),
        LedgerTopics.readTerms(topics, Instant.EPOCH));
  }

  /** Every test that makes a statement so also holds the daily sums against the records. */
  private void requireSameWithoutSums(String month) {
    Supplier<String> figures =
        () -> {
          Statement statement =
              new Statements(log(), config, YearMonth.parse(month), null).ofMonth(null, null);
          return Stream.of(Statement.By.values())
              .map(by -> new StatementExport(statement, by).csv())
              .collect(Collectors.joining());
        };
    index();
    String summed = figures.get();
    logsOpened = 1;
    topics.hidden.add(Topics.SUMS);
    assertThat(summed).isEqualTo(figures.get());
    topics.hidden.remove(Topics.SUMS);
  }

  Statement close(String month) {
    requireSameWithoutSums(month);
    return new MonthCloser(log(), config, solver).close(YearMonth.parse(month), "test", now());
  }

  Statements statements(String month) {
    requireSameWithoutSums(month);
    logsOpened = 1;
    return new Statements(log(), config, YearMonth.parse(month), null);
  }

  TermsInForce terms() {
    return TermsInForce.read(topics, Instant.EPOCH, config);
  }

  List<Accrual> accruals() {
    List<Accrual> all = new ArrayList<>();
    topics.read(Topics.ACCRUALS, LedgerTopics.ACCRUALS.values(all::add));
    return all;
  }

  /** Its sums are up to date every other time, so that readers also meet records that have none. */
  AccrualLog log() {
    if (logsOpened++ % 2 == 0) {
      index();
    }
    return new AccrualLog(topics, Set.of(), mayBeTrimmed);
  }

  Instant now() {
    book.pass(1);
    return Instant.EPOCH.plusNanos(book.nowNanos());
  }

  @Override
  public void close() throws InterruptedException {
    book.close();
  }

  void exclude(String from, String to) {
    exclude(Instant.parse(from + ":00Z"), Instant.parse(to + ":00Z"), null, null, false);
  }

  /** The sum of all records, whichever statement they are in. */
  BigDecimal rebate() {
    return accruals().stream()
        .map(accrual -> accrual.tally().get(AccrualMeasure.REBATE))
        .reduce(BigDecimal.ZERO, BigDecimal::add);
  }

  /** A figure of the first account in a day's statement, as its JSON gives it. */
  String figure(String day, String field) {
    Statement statement = statements(day.substring(0, 7)).ofDay(LocalDate.parse(day), null, null);
    JsonNode value =
        Json.tree(new StatementExport(statement, Statement.By.FIRM).tree())
            .at("/accounts/0/" + field);
    return value.isNumber() ? value.decimalValue().toPlainString() : "none";
  }

  /** Closes the month, and gives each firm's total. */
  Map<String, String> invoices(String month) {
    return Invoice.of(close(month)).stream()
        .collect(Collectors.toMap(Invoice::firm, invoice -> invoice.total().toPlainString()));
  }

  /** As if a release that recorded neither days nor terms had paid all so far. */
  void forgetTerms() {
    topics.trim(Topics.DAYS);
    topics.trim(Topics.TERMS);
  }
}
