package rebateadvisor.app.ledger.settle;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.time.LocalDate;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.input.MakerAdmission;
import rebateadvisor.app.ledger.Accounting;
import rebateadvisor.app.ledger.DayInput;
import rebateadvisor.app.ledger.LedgerStart;
import rebateadvisor.app.ledger.accrual.StatementPeriod;
import rebateadvisor.app.ledger.past.RunTerms;
import rebateadvisor.app.ledger.past.Settlement;
import rebateadvisor.app.ledger.terms.Days;
import rebateadvisor.app.ledger.topic.DayLog;
import rebateadvisor.app.models.ModelPeriod;
import rebateadvisor.precompute.feed.StandingQuotes;

/**
 * One book's day on a cluster, as far as the live ledger has written it.
 *
 * @param settled its latest settlement, if it has one
 * @param follows whether it starts where the settlement of the trading day before ended, and not
 *     where the live ledger was
 * @param loggedFromNanos the log of terms has no settings for the day's time before this
 * @param revision as in {@link Settlement}
 * @param stale whether something that its settlement depends on has changed since, or with none,
 *     whether an operator has changed its settings
 */
record BookDay(
    String book,
    LocalDate date,
    StatementPeriod period,
    RunTerms terms,
    @Nullable Settlement settled,
    boolean follows,
    long loggedFromNanos,
    long revision,
    boolean stale) {
  /** Empty if the book was not in service then, or the ledger has not reached the day. */
  static Optional<BookDay> of(String book, LocalDate date, ClusterPast past) {
    Days days = past.terms().days(book);
    StatementPeriod period = days.of(date);
    long untilNanos = Math.min(period.toNanos(), past.accruedToNanos(book, past.records));
    List<ModelPeriod> inForce =
        past.models.periods(book).stream().filter(each -> each.fromNanos() <= untilNanos).toList();
    if (untilNanos <= period.fromNanos() || inForce.isEmpty()) {
      return Optional.empty();
    }
    ModelPeriod last = inForce.get(inForce.size() - 1);
    if (last.version() == null && last.fromNanos() <= period.fromNanos()) {
      return Optional.empty();
    }

    DayLog log = past.log.of(book);
    Settlement settled = log.settlementOf(date).orElse(null);
    LedgerStart opening = log.openingAt(period.fromNanos()).orElse(null);
    long tradedNanos =
        opening == null ? 0 : Accounting.lastMarketNanos(requireNonNull(opening.state()));
    // A settlement's end is better than the ledger's own state, unless a trading day lies between.
    Settlement before =
        log.settlements().stream()
            .filter(each -> each.date().isBefore(date))
            .sorted(Comparator.comparing(Settlement::day))
            .reduce((first, second) -> second)
            .filter(each -> tradedNanos < days.of(each.date()).toNanos())
            .orElse(null);
    String unlogged =
        settled != null && !past.terms().hasConfig()
            ? settled.terms().settingsAt(0)
            : past.terms().unlogged(book);
    LedgerStart start =
        before != null
            ? before.end()
            : opening != null ? opening : new LedgerStart(book, 0, 0, unlogged, null);

    NavigableMap<Long, String> logged = past.terms().log().settings(book);
    long loggedFromNanos = past.terms().log().loggedFrom(book, period.fromNanos());
    NavigableMap<Long, String> settings =
        new TreeMap<>(logged.subMap(since(start.fromNanos(), logged), true, untilNanos, false));
    if (loggedFromNanos > period.fromNanos()) {
      settings.headMap(loggedFromNanos).clear();
      settings.put(0L, unlogged);
    }
    MakerAdmission admission = past.records.admissions().get(book);
    RunTerms terms =
        new RunTerms(
            start,
            settings,
            since(start.fromNanos(), inForce),
            untilNanos,
            admission == null ? null : admission.makers().stream().sorted().toList());

    long revision =
        past.records
            .inputs(book, start.fromNanos(), period.toNanos())
            .mapToLong(DayInput::revision)
            .max()
            .orElse(0);
    boolean stale =
        settled == null
            ? past.terms().log().isCorrected(period)
            : (revision > settled.revision()
                || !terms.paysAs(settled.terms())
                || (before != null
                    && log.settlements().indexOf(before) > log.settlements().indexOf(settled)
                    && !start.isSameAs(settled.terms().start()))
                // A longer silence up to the day's end is a night, in which nothing accrues.
                || (untilNanos > settled.terms().untilNanos()
                    && period.toNanos() - settled.terms().untilNanos()
                        < StandingQuotes.NIGHT.toNanos()));
    boolean follows = before != null || tradedNanos == 0;
    return Optional.of(
        new BookDay(book, date, period, terms, settled, follows, loggedFromNanos, revision, stale));
  }

  /** The same day, no further than it was settled. */
  BookDay untilSettled() {
    return under(terms.until(requireNonNull(settled).terms().untilNanos()));
  }

  BookDay under(RunTerms other) {
    return new BookDay(
        book, date, period, other, settled, follows, loggedFromNanos, revision, stale);
  }

  boolean lacksSettings() {
    return loggedFromNanos > period.fromNanos();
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

  private static long since(long fromNanos, NavigableMap<Long, String> settings) {
    return Objects.requireNonNullElse(settings.lowerKey(fromNanos), 0L);
  }
}
