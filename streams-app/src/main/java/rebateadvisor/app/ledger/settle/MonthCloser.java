package rebateadvisor.app.ledger.settle;

import java.time.Instant;
import java.time.LocalDate;
import java.time.YearMonth;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Function;
import rebateadvisor.app.config.ServiceConfig;
import rebateadvisor.app.kafka.TopicStore;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.app.ledger.LedgerStart;
import rebateadvisor.app.ledger.accrual.Accrual;
import rebateadvisor.app.ledger.statement.AccrualLog;
import rebateadvisor.app.ledger.statement.Statement;
import rebateadvisor.app.ledger.statement.Statements;
import rebateadvisor.app.ledger.terms.Days;
import rebateadvisor.app.ledger.terms.TermsEntry;
import rebateadvisor.app.ledger.terms.TermsLog;
import rebateadvisor.app.models.catalog.PaySchedule;
import rebateadvisor.solver.model.InvalidInputException;
import rebateadvisor.solver.model.Model;

/**
 * Closes a month, once every settled day of it is up to date and every exclusion holds. For one
 * use, on one thread.
 */
public final class MonthCloser {
  private final AccrualLog log;
  private final ServiceConfig config;
  private final Function<Model, PaySchedule> solve;
  private final List<String> warnings = new ArrayList<>();
  private final SortedSet<LocalDate> settledAgain = new TreeSet<>();

  /** The config and {@code solve} are as for {@link ClusterPast}. */
  public MonthCloser(AccrualLog log, ServiceConfig config, Function<Model, PaySchedule> solve) {
    this.log = log;
    this.config = config;
    this.solve = solve;
  }

  /** Freezes the month, unless it is closed already, and gives its statement. */
  public Statement close(YearMonth month, String by, Instant now) {
    TopicStore topics = log.topics();
    try (TopicStore.Transaction transaction = topics.begin()) {
      Statements statements = new Statements(log, config, month, null);
      if (!statements.isClosed()) {
        statements.requireClosable(now);
        if (topics.exists(Topics.DAYS)) {
          settleStale(month, new Settler.Run(by, now, false), transaction);
        }
        TermsLog terms = statements.terms().log();
        for (TermsEntry.Exclusion command : terms.entries(TermsEntry.Exclusion.class)) {
          Instant last = command.selection().period().to().minus(Accrual.LENGTH);
          Days days = statements.terms().days(command.book());
          if (days.of(month).contains(last)) {
            new Excluder(log, terms).catchUp(command, transaction);
          }
        }
      }
      Statement statement = statements.close(transaction, by, now);
      warnings.addAll(statements.warnings());
      return statement;
    }
  }

  public List<String> warnings() {
    return warnings;
  }

  /** The days that were stale. */
  public SortedSet<LocalDate> settledAgain() {
    return settledAgain;
  }

  /** Also those of the month before, whose changes this month pays as adjustments. */
  private void settleStale(YearMonth month, Settler.Run run, TopicStore.Transaction transaction) {
    LocalDate first = month.minusMonths(1).atDay(1);
    ClusterPast past =
        new ClusterPast(
            log.topics(), config, null, first.atStartOfDay(ZoneOffset.UTC).toInstant(), solve);
    try (Corrections corrections = new Corrections()) {
      Settler settler = new Settler(past, log, run, corrections);
      settler.settleStale(first, month.atEndOfMonth(), any -> true);
      if (!settler.gains().isEmpty()) {
        throw new InvalidInputException(
            "nothing is closed, as events have come since a day was settled: "
                + String.join(". ", settler.gains())
                + ". If they are true, settle that day. If not, settle it from files without them."
                + " Then close again");
      }
      settler.finish();
      corrections.commit(transaction);
      settledAgain.addAll(settler.settledAgain());
      warnings.addAll(settler.warnings());
    }
    SortedSet<String> unsettled = new TreeSet<>();
    for (LedgerStart start : past.log.starts()) {
      LocalDate day = past.terms().days(start.book()).dayOf(start.fromNanos());
      if (start.state() != null
          && YearMonth.from(day).equals(month)
          && past.log.of(start.book()).settlementOf(day).isEmpty()) {
        unsettled.add(day.toString());
      }
    }
    if (!unsettled.isEmpty()) {
      warnings.add(
          "these days are not settled, so what settle finds will be an adjustment in a later month,"
              + " and cannot change who met the obligation: "
              + String.join(", ", unsettled));
    }
  }
}
