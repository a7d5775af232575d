package rebateadvisor.app.ledger.settle;

import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.time.YearMonth;
import java.time.ZoneOffset;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.config.ServiceConfig;
import rebateadvisor.app.ledger.LedgerStatus;
import rebateadvisor.app.ledger.statement.AccrualLog;
import rebateadvisor.app.ledger.statement.LedgerRecords;
import rebateadvisor.app.ledger.statement.MonthClosing;
import rebateadvisor.app.ledger.statement.StatementTerms;
import rebateadvisor.app.ledger.statement.Statements;
import rebateadvisor.app.ledger.terms.TermsEntry;
import rebateadvisor.solver.model.InvalidInputException;

/** Works out a credit or debit by hand. For one thread. */
public record Adjuster(AccrualLog log, ServiceConfig config) {
  private static final BigDecimal LARGEST = BigDecimal.TEN.pow(15);

  /**
   * The entry to log, in a transaction that is older than this call.
   *
   * @param month null for the first that is open
   */
  public TermsEntry.Adjustment plan(
      String firm,
      BigDecimal amount,
      @Nullable YearMonth month,
      String reason,
      String by,
      Instant now) {
    LedgerRecords records = LedgerRecords.read(log.topics());
    NavigableMap<YearMonth, MonthClosing> closed = records.closed().byMonth();
    YearMonth running =
        records.ledgers().values().stream()
            .map(LedgerStatus::day)
            .filter(Objects::nonNull)
            .max(String::compareTo)
            .map(day -> YearMonth.from(LocalDate.parse(day)))
            .orElse(YearMonth.from(now.atZone(ZoneOffset.UTC)));
    YearMonth paying =
        month != null ? month : closed.isEmpty() ? running : closed.lastKey().plusMonths(1);
    Statements statements = new Statements(log, config, paying, null);
    statements.terms().requireReadable();
    if (!closed.isEmpty() && !paying.isAfter(closed.lastKey())) {
      throw new InvalidInputException(
          "--month must be after %s, which is closed, but is %s"
              .formatted(closed.lastKey(), paying));
    }
    if (month != null && month.isAfter(running.plusYears(1))) {
      throw new InvalidInputException(
          "--month must be within a year of %s, which the ledger is in, but is %s"
              .formatted(running, month));
    }
    StatementTerms terms = statements.statementTerms();
    if (amount.signum() == 0
        || amount.abs().compareTo(LARGEST) > 0
        || amount.stripTrailingZeros().scale() > terms.decimals()) {
      throw new InvalidInputException(
          "--amount must be other than 0, at most 1e15 and have at most %s decimals, but is %s"
              .formatted(terms.decimals(), amount));
    }
    SortedSet<String> known = new TreeSet<>(terms.firmByMaker().values());
    closed.values().stream()
        .map(MonthClosing::firms)
        .filter(Objects::nonNull)
        .forEach(firms -> known.addAll(firms.keySet()));
    if (!known.contains(firm)) {
      known.addAll(statements.ofMonth(null, null).firms().keySet());
    }
    if (!known.contains(firm)) {
      throw new InvalidInputException("--firm must be one of %s, but is %s".formatted(known, firm));
    }
    for (TermsEntry.Adjustment earlier :
        statements.terms().log().entries(TermsEntry.Adjustment.class)) {
      if (earlier.firm().equals(firm)
          && earlier.amount().compareTo(amount) == 0
          && earlier.reason().equals(reason)) {
        throw new InvalidInputException(
            "this adjustment was made at %s, for %s; to make it again, give another reason"
                .formatted(earlier.ts(), earlier.month()));
      }
    }
    String maker =
        Stream.concat(
                Stream.of(terms), closed.descendingMap().values().stream().map(MonthClosing::terms))
            .filter(then -> then.firmByMaker().containsValue(firm))
            .findFirst()
            .map(then -> then.anyMakerOf(firm))
            .orElse(firm);
    return new TermsEntry.Adjustment(
        now.toString(), by, firm, maker, paying.toString(), amount, reason);
  }
}
