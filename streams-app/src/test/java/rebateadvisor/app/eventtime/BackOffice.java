package rebateadvisor.app.eventtime;

import rebateadvisor.app.ledger.terms.TermsEntry;
import java.time.Instant;
import java.util.List;
import rebateadvisor.app.ledger.statement.AccrualLog;
import rebateadvisor.app.ledger.settle.ClusterPast;
import rebateadvisor.app.ledger.statement.Statement;
import java.time.YearMonth;
import rebateadvisor.app.ledger.statement.Statements;
import rebateadvisor.app.ledger.settle.Excluder;
import java.time.LocalDate;
import java.nio.file.Path;
import java.util.function.Function;
import rebateadvisor.solver.model.Model;
import java.util.ArrayList;
import rebateadvisor.app.ledger.settle.MonthCloser;
import java.util.Set;
import rebateadvisor.app.ledger.topic.LedgerTopics;
import rebateadvisor.app.MemoryTopics;
import rebateadvisor.app.ledger.settle.Corrections;
import rebateadvisor.app.config.ServiceConfig;
import rebateadvisor.solver.market.Event;
import rebateadvisor.app.ledger.settle.Settler;
import rebateadvisor.app.ledger.accrual.Accrual;
import rebateadvisor.app.models.catalog.PaySchedule;
import rebateadvisor.app.ledger.statement.TermsInForce;
import rebateadvisor.app.kafka.Topics;

/** One book's live ledger with the commands that correct and close it, as the command line runs them, on topics in the heap. */
final class BackOffice implements AutoCloseable {
  static final String BOOK = "SPY-270115";

  /** Every schedule is stored, so nothing may be solved again. */
  static final Function<Model, PaySchedule> NO_SOLVER = model -> { throw new AssertionError("a past model was solved again"); };

  final BookHarness book;
  final MemoryTopics topics;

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

  Settler settle(String day) {
    LocalDate date = LocalDate.parse(day);
    try (Corrections corrections = new Corrections()) {
      Settler settler = new Settler(new ClusterPast(topics, config, null, Settler.pastNeededFrom(date), solver), log(), new Settler.Run("test", now(), false), corrections);
      settler.settle(new Settler.Request(date, null, false));
      corrections.commit(topics.begin());
      return settler;
    }
  }

  void exclude(Instant from, Instant to, String maker, String symbol, boolean undo) {
    TermsEntry.Exclusion command = new TermsEntry.Exclusion("test", BOOK,
        new Accrual.Origin(undo ? Accrual.Action.UNDO : Accrual.Action.EXCLUDE, now().toString(), from.toString(), to.toString(), maker, symbol), "a test");
    try (Corrections corrections = new Corrections()) {
      new Excluder(log(), terms().log()).plan(command, corrections);
      corrections.commit(topics.begin());
    }
  }

  Statement close(String month) { return new MonthCloser(log(), config, solver).close(YearMonth.parse(month), "test", now()); }

  Statements statements(String month) { return new Statements(log(), config, YearMonth.parse(month), null); }

  TermsInForce terms() { return TermsInForce.read(topics, Instant.EPOCH, config); }

  List<Accrual> accruals() {
    List<Accrual> all = new ArrayList<>();
    topics.read(Topics.ACCRUALS, LedgerTopics.ACCRUALS.values(all::add));
    return all;
  }

  AccrualLog log() { return new AccrualLog(topics, Set.of(), false); }

  Instant now() {
    book.pass(1);
    return Instant.EPOCH.plusNanos(book.nowNanos());
  }

  @Override
  public void close() throws InterruptedException { book.close(); }
}
