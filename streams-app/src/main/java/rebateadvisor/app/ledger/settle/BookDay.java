package rebateadvisor.app.ledger.settle;

import java.time.Duration;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.config.ServiceConfig;
import rebateadvisor.app.input.MakerAdmission;
import rebateadvisor.app.ledger.LedgerStart;
import rebateadvisor.app.ledger.LedgerStatus;
import rebateadvisor.app.ledger.accrual.StatementPeriod;
import rebateadvisor.app.ledger.past.RunTerms;
import rebateadvisor.app.ledger.past.Settlement;
import rebateadvisor.app.ledger.statement.LedgerRecords;
import rebateadvisor.app.ledger.topic.DayLog;
import rebateadvisor.app.models.ModelPeriod;
import rebateadvisor.solver.model.InvalidInputException;

/**
 * One book's day on a cluster, as far as the live ledger has written it.
 *
 * @param settled its latest settlement, if it has one
 * @param follows whether it starts where the settlement of the trading day before ended, and not
 *     where the live ledger was
 */
record BookDay(
    String book,
    LocalDate date,
    StatementPeriod period,
    RunTerms terms,
    @Nullable Settlement settled,
    boolean follows) {
  /**
   * Empty if the book was not in service then, or the ledger has not reached the day.
   *
   * @param fallback holds where the ledger has recorded no settings
   */
  static Optional<BookDay> of(
      String book,
      LocalDate date,
      List<ModelPeriod> periods,
      DayLog log,
      LedgerRecords records,
      ServiceConfig fallback) {
    long noonNanos =
        StatementPeriod.of(date, ZoneOffset.UTC).fromNanos() + Duration.ofHours(12).toNanos();
    StatementPeriod period =
        StatementPeriod.of(date, log.settingsAt(noonNanos).orElse(fallback).ledger().zone());
    long untilNanos = Math.min(period.toNanos(), accruedToNanos(book, periods, records));
    List<ModelPeriod> inForce =
        periods.stream().filter(each -> each.fromNanos() <= untilNanos).toList();
    if (untilNanos <= period.fromNanos() || inForce.isEmpty()) {
      return Optional.empty();
    }
    ModelPeriod last = inForce.get(inForce.size() - 1);
    if (last.version() == null && last.fromNanos() <= period.fromNanos()) {
      return Optional.empty();
    }

    List<LedgerStart> openings =
        log.starts().stream()
            .filter(start -> start.state() != null && start.fromNanos() <= period.fromNanos())
            .toList();
    // A settlement's end is better than the ledger's own state, unless a trading day lies between.
    LedgerStart settledEnd =
        log.settlements().stream()
            .filter(each -> LocalDate.parse(each.day()).isBefore(date))
            .sorted(Comparator.comparing(Settlement::day))
            .reduce((first, second) -> second)
            .map(Settlement::end)
            .filter(
                end ->
                    openings.stream()
                        .noneMatch(
                            opening ->
                                opening.fromNanos() >= end.fromNanos()
                                    && opening.fromNanos() < period.fromNanos()))
            .orElse(null);
    LedgerStart start =
        settledEnd != null
            ? settledEnd
            : openings.stream()
                .max(Comparator.comparingLong(LedgerStart::fromNanos))
                .orElseGet(() -> new LedgerStart(book, 0, 0, fallback.paySettings(), null));
    List<LedgerStart> changes =
        log.starts().stream()
            .filter(
                change ->
                    change.state() == null
                        && change.fromNanos() >= start.fromNanos()
                        && change.fromNanos() <= untilNanos)
            .toList();
    MakerAdmission admission = records.admissions().get(book);
    return Optional.of(
        new BookDay(
            book,
            date,
            period,
            new RunTerms(
                start,
                changes,
                since(start.fromNanos(), inForce),
                untilNanos,
                admission == null ? null : admission.makers().stream().sorted().toList()),
            log.settlementOf(date).orElse(null),
            settledEnd != null || openings.size() < 2));
  }

  /** A retired book has written all that it ever will. */
  static long accruedToNanos(String book, List<ModelPeriod> periods, LedgerRecords records) {
    LedgerStatus status = records.ledgers().get(book);
    if (status == null) {
      return periods.get(periods.size() - 1).version() == null ? Long.MAX_VALUE : 0;
    }
    if (status.accruedToNanos() == null) {
      throw new InvalidInputException(
          "the ledger of %s last ran under an earlier release; upgrade the service, and let it take an event"
              .formatted(book));
    }
    return status.accruedToNanos();
  }

  /**
   * The start's state may be from the trading day before, but its time up to the start is not asked
   * for.
   */
  private static List<ModelPeriod> since(long fromNanos, List<ModelPeriod> periods) {
    int first = 0;
    while (first + 1 < periods.size()
        && periods.get(first + 1).fromNanos() <= fromNanos - Duration.ofDays(1).toNanos()) {
      first++;
    }
    return periods.subList(first, periods.size());
  }
}
