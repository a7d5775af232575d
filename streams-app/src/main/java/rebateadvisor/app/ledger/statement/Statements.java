package rebateadvisor.app.ledger.statement;

import java.time.Instant;
import java.time.LocalDate;
import java.time.YearMonth;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.kafka.CorrectionWriter;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.app.ledger.LedgerStatus;
import rebateadvisor.app.ledger.accrual.AccrualSelection;
import rebateadvisor.app.ledger.accrual.StatementPeriod;
import rebateadvisor.solver.model.InvalidInputException;

/** Makes statements from {@code rebate.accruals}, and closes months. */
public final class Statements {
  private final AccrualLog log;
  private final LedgerRecords known;
  private final boolean statusReadable;

  public Statements(AccrualLog log) {
    this.log = log;
    Optional<LedgerRecords> records = log.records();
    statusReadable = records.isPresent();
    known = records.orElseGet(LedgerRecords::none);
    for (MonthClosing closing : known.closed().byMonth().values().stream().limit(1).toList()) {
      if (!closing.topicId().equals(Topics.idOf(log.cluster(), Topics.ACCRUALS))) {
        throw new InvalidInputException(
            "%s is not the topic on which %s was closed, so its records cannot be told from adjustments"
                .formatted(Topics.ACCRUALS, closing.month()));
      }
    }
  }

  /** If not, neither the ledger's progress nor the closing of a month is known. */
  public boolean statusReadable() {
    return statusReadable;
  }

  /** A null book or maker stands for all. */
  public Statement ofDay(
      LocalDate day, StatementTerms terms, @Nullable String book, @Nullable String maker) {
    MonthClosing closing = known.closed().byMonth().get(YearMonth.from(day));
    StatementTerms used = closing == null ? terms : closing.terms().inZone(terms.zone());
    AccrualSelection selection =
        new AccrualSelection(StatementPeriod.of(day, terms.zoneId()), book, maker, null);
    StatementSums accounts = new StatementSums(selection, null, used, known.closed());
    sum(selection, null, accounts);
    return statement(selection, used, accounts, closing);
  }

  /**
   * Once a month has been closed, the next ones keep its zone, or an hour could be paid twice or
   * never.
   */
  public Statement ofMonth(
      YearMonth month, StatementTerms terms, @Nullable String book, @Nullable String maker) {
    MonthClosing closing = known.closed().byMonth().get(month);
    StatementTerms used = closing == null ? inClosedZone(terms) : closing.terms();
    AccrualSelection selection =
        new AccrualSelection(StatementPeriod.of(month, used.zoneId()), book, maker, null);
    StatementSums accounts = new StatementSums(selection, month, used, known.closed());
    sum(selection, month, accounts);
    return statement(selection, used, accounts, closing);
  }

  /**
   * Freezes the month, unless it is closed already, and gives its statement. The writer must be
   * older than this object.
   */
  public Statement close(
      YearMonth month, StatementTerms terms, CorrectionWriter writer, Instant now) {
    if (known.closed().byMonth().containsKey(month)) {
      return ofMonth(month, terms, null, null);
    }
    StatementTerms used = inClosedZone(terms);
    AccrualSelection selection =
        new AccrualSelection(StatementPeriod.of(month, used.zoneId()), null, null, null);
    if (now.isBefore(selection.period().to())) {
      throw new InvalidInputException(
          "a month can be closed only when it is over, but %s runs until %s"
              .formatted(month, selection.period().to()));
    }
    StatementSums accounts = new StatementSums(selection, month, used, known.closed());
    Map<Integer, Long> ends = sum(selection, month, accounts);
    if (accounts.accounts().isEmpty()) {
      throw new InvalidInputException("there is nothing to close, as no accrual is for " + month);
    }
    Map<String, String> reached = new TreeMap<>();
    known.ledgers().forEach((book, status) -> reached.put(book, status.eventTime()));
    MonthClosing closing =
        new MonthClosing(
            month.toString(),
            now.toString(),
            Topics.idOf(log.cluster(), Topics.ACCRUALS),
            ends,
            used,
            reached,
            accounts.earned());
    writer.send(
        new ProducerRecord<>(
            Topics.STATUS,
            MonthClosing.KEY_PREFIX + month,
            MonthClosing.FORMAT.writeRecord(closing)));
    writer.commit();
    return statement(selection, used, accounts, closing);
  }

  private StatementTerms inClosedZone(StatementTerms terms) {
    return known.closed().byMonth().values().stream()
        .findAny()
        .map(closing -> terms.inZone(closing.terms().zone()))
        .orElse(terms);
  }

  /** Adjustments are in a month, but in none of its days. */
  private Map<Integer, Long> sum(
      AccrualSelection selection, @Nullable YearMonth month, StatementSums accounts) {
    return log.read(
        selection.period(),
        known,
        partition ->
            month == null ? Long.MAX_VALUE : known.closed().adjustmentsFrom(month, partition),
        accounts);
  }

  private Statement statement(
      AccrualSelection selection,
      StatementTerms terms,
      StatementSums accounts,
      @Nullable MonthClosing closing) {
    SortedMap<String, LedgerStatus> ledgers =
        new TreeMap<>(closing == null ? known.ledgers() : Map.of());
    if (closing != null) {
      closing
          .reached()
          .forEach(
              (book, time) ->
                  ledgers.put(book, new LedgerStatus(book, time, 0, null, Map.of(), null, null)));
    }
    ledgers.keySet().removeIf(book -> selection.book() != null && !selection.book().equals(book));
    return new Statement(
        selection.period(), terms, accounts.accounts(), accounts.finish(), ledgers, closing);
  }
}
