package rebateadvisor.app.ledger.settle;

import java.time.DayOfWeek;
import java.time.Instant;
import java.time.InstantSource;
import java.time.LocalDate;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.config.ServiceConfig;
import rebateadvisor.app.config.TradingCalendar;
import rebateadvisor.app.kafka.TopicStore;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.app.ledger.accrual.Accrual;
import rebateadvisor.app.ledger.accrual.StatementPeriod;
import rebateadvisor.app.ledger.cases.CaseFile;
import rebateadvisor.app.ledger.cases.Cases;
import rebateadvisor.app.ledger.past.RunTerms;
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
 * Closes a month, once its input is read, its days are settled and every exclusion holds. For one
 * use, on one thread.
 */
public final class MonthCloser {
  private final AccrualLog log;
  private final ServiceConfig config;
  private final Function<Model, PaySchedule> solve;
  private final List<String> warnings = new ArrayList<>();
  private final List<DailySettler.Done> settled = new ArrayList<>();
  private List<CaseFile> cases = List.of();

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
      if (statements.isClosed()) {
        warnings.addAll(statements.warnings());
      } else {
        statements.requireClosable(now);
        statements.warnings().forEach(MonthCloser::refuse);
        if (topics.exists(Topics.DAYS)) {
          settle(
              month,
              statements,
              new DailySettler(log, config, solve, by, InstantSource.fixed(now)),
              transaction);
        }
        TermsLog terms = statements.terms().log();
        for (TermsEntry.Exclusion command : terms.entries(TermsEntry.Exclusion.class)) {
          Instant last = command.selection().period().to().minus(Accrual.LENGTH);
          Days days = statements.terms().days(command.book());
          if (days.of(month).contains(last)) {
            new Excluder(log, terms).catchUp(command, transaction);
          }
        }
        // Again, as pay may have been held while the days were being settled.
        statements = new Statements(log, config, month, null);
      }
      cases = new Cases(statements.terms().log()).all();
      return statements.close(transaction, by, now);
    }
  }

  public List<String> warnings() {
    return warnings;
  }

  public List<DailySettler.Done> settled() {
    return settled;
  }

  public List<CaseFile> openCases() {
    return cases.stream().filter(file -> file.state() == CaseFile.State.OPEN).toList();
  }

  /** Also the stale days of the month before, whose changes this month pays as adjustments. */
  private void settle(
      YearMonth month,
      Statements statements,
      DailySettler settler,
      TopicStore.Transaction transaction) {
    LocalDate first = month.minusMonths(1).atDay(1);
    ClusterPast past = settler.past(first);
    past.unreadBefore(book -> statements.period(book).toNanos())
        .ifPresent(cause -> refuse(cause + "; let the service catch up"));
    settler.settle(
        first,
        month.atEndOfMonth(),
        day -> day.stale() || YearMonth.from(day.date()).equals(month),
        false,
        transaction);
    settled.addAll(settler.done());
    warnings.addAll(settler.warnings());
    for (DailySettler.Left left : settler.left()) {
      if (left.hindrance() == DailySettler.Hindrance.LATE_GAIN) {
        refuse(
            left.inWords()
                + ". If they are true, settle that day. If not, settle it from files without them."
                + " Then close again");
      } else if (left.hindrance() == DailySettler.Hindrance.APPROVAL || left.day().stale()) {
        refuse(left.inWords());
      }
      warnings.add(
          left.inWords()
              + ". It is invoiced as the live ledger paid it, and what settle finds later will be"
              + " an adjustment");
    }
    warnOfMissingDays(month, statements.settings().calendar(), past);
  }

  /** With no calendar, every weekday is taken to be a trading day. */
  private void warnOfMissingDays(
      YearMonth month, @Nullable TradingCalendar calendar, ClusterPast past) {
    Map<List<LocalDate>, List<String>> booksByDays = new LinkedHashMap<>();
    for (String book : past.models.books()) {
      List<LocalDate> missing =
          month
              .atDay(1)
              .datesUntil(month.plusMonths(1).atDay(1))
              .filter(
                  date ->
                      calendar != null
                          ? calendar.trades(date)
                          : date.getDayOfWeek().compareTo(DayOfWeek.SATURDAY) < 0)
              .filter(
                  date -> {
                    StatementPeriod day = past.terms().days(book).of(date);
                    return RunTerms.of(book, config, past.models.periods(book), 0)
                                .versionAt(day.fromNanos())
                            != null
                        && !past.traded(book, day)
                        && past.log.of(book).settlementOf(date).isEmpty();
                  })
              .toList();
      booksByDays.computeIfAbsent(missing, unused -> new ArrayList<>()).add(book);
    }
    booksByDays.remove(List.of());
    booksByDays.forEach(
        (days, books) ->
            warnings.add(
                "no market data is recorded for %s on these trading days: %s"
                    .formatted(
                        String.join(", ", books),
                        days.stream().map(String::valueOf).collect(Collectors.joining(", ")))));
  }

  private static void refuse(String cause) {
    throw new InvalidInputException("nothing is closed, as " + cause);
  }
}
