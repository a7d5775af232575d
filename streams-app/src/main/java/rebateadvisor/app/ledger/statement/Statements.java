package rebateadvisor.app.ledger.statement;

import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.time.YearMonth;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.config.LedgerSettings;
import rebateadvisor.app.config.ServiceConfig;
import rebateadvisor.app.kafka.TopicStore;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.app.ledger.LedgerStatus;
import rebateadvisor.app.ledger.accrual.AccrualSelection;
import rebateadvisor.app.ledger.accrual.StatementPeriod;
import rebateadvisor.app.ledger.terms.Days;
import rebateadvisor.app.ledger.terms.TermsEntry;
import rebateadvisor.app.ledger.topic.LedgerTopics;
import rebateadvisor.solver.model.InvalidInputException;

/**
 * Makes the statements of one month and its days from {@code rebate.accruals}, under the terms in
 * force at the month's end, and closes it. For one thread.
 */
public final class Statements {

  private final AccrualLog log;
  private final YearMonth month;
  private final LedgerRecords known;
  private final boolean statusReadable;
  private final TermsInForce inForce;
  private final @Nullable Days fixedDays;
  private final @Nullable MonthClosing closing;
  private final String settings;
  private boolean byMakerOnly;
  private final Map<String, StatementPeriod> monthByBook = new TreeMap<>();

  /**
   * @param config holds only where no settings were logged
   * @param zone to cut the days in, in place of the logged ones
   */
  public Statements(AccrualLog log, ServiceConfig config, YearMonth month, @Nullable ZoneId zone) {
    this.log = log;
    this.month = month;
    Optional<LedgerRecords> records = log.records();
    statusReadable = records.isPresent();
    known = records.orElseGet(LedgerRecords::none);
    for (MonthClosing first : known.closed().byMonth().values().stream().limit(1).toList()) {
      if (!first.topicId().equals(log.topics().idOf(Topics.ACCRUALS))) {
        throw new InvalidInputException(
            "%s is not the topic on which %s was closed, so its records cannot be told from adjustments"
                .formatted(Topics.ACCRUALS, first.month()));
      }
    }
    inForce =
        TermsInForce.read(
            log.topics(), month.atDay(1).atStartOfDay(ZoneOffset.UTC).toInstant(), config);
    closing = known.closed().byMonth().get(month);
    // A user who cannot read the log still gets a closed month's days in its own zone.
    ZoneId fixed =
        zone == null && closing != null && inForce.log().settings(null).isEmpty()
            ? closing.terms().zoneId()
            : zone;
    fixedDays = fixed == null ? null : Days.in(fixed);
    settings = inForce.settingsBefore(inForce.days(null).of(month).toNanos());
  }

  /**
   * Says that no account will be shown by firm, so that one book's statement may need no other
   * book's records.
   */
  public void showByMakerOnly() {
    byMakerOnly = true;
  }

  public TermsInForce terms() {
    return inForce;
  }

  public boolean isClosed() {
    return closing != null;
  }

  /** If not, neither the ledger's progress nor the closing of a month is known. */
  public boolean statusReadable() {
    return statusReadable;
  }

  /** About a config that disagrees with the log. */
  public List<String> warnings() {
    return inForce.disagreement(settings);
  }

  /** The day must be of the month. A null book or maker stands for all. */
  public Statement ofDay(LocalDate day, @Nullable String book, @Nullable String maker) {
    StatementPeriod period = days(book).of(day);
    StatementTerms terms = statementTerms().inZone(days(book).zoneAt(period.toNanos() - 1).getId());
    AccrualSelection selection = new AccrualSelection(period, book, maker, null);
    StatementSums sums =
        new StatementSums(
            selection,
            new StatementSums.Dating(
                this::days, (each, minute) -> days(each).dayOf(minute).equals(day) ? day : null),
            null,
            terms,
            known.closed(),
            inForce.log(),
            closing,
            byMakerOnly);
    log.read(inAnyBook(each -> days(each).of(day)), known, partition -> Long.MAX_VALUE, sums);
    return statement(selection, terms, sums.accounts(), sums.finish(), closing, true);
  }

  public Statement ofMonth(@Nullable String book, @Nullable String maker) {
    AccrualSelection selection = new AccrualSelection(monthOf(book), book, maker, null);
    StatementSums sums = monthSums(selection);
    read(sums);
    return statement(selection, statementTerms(), sums.accounts(), sums.finish(), closing, false);
  }

  /** With null, the exchange's. */
  public StatementPeriod period(@Nullable String book) {
    return monthOf(book);
  }

  /** The settings in force at the month's end. */
  public LedgerSettings settings() {
    return inForce.log().config(settings).ledger();
  }

  /** Refuses a month that is not over, or whose terms cannot be known. */
  public void requireClosable(Instant now) {
    inForce.requireReadable();
    if (now.isBefore(monthOf(null).to())) {
      throw new InvalidInputException(
          "a month can be closed only when it is over, but %s runs until %s"
              .formatted(month, monthOf(null).to()));
    }
  }

  /**
   * Freezes the month, unless it is closed already, and gives its statement. The transaction must
   * be older than this object.
   */
  public Statement close(TopicStore.Transaction transaction, String by, Instant now) {
    if (closing != null) {
      return ofMonth(null, null);
    }
    AccrualSelection selection = new AccrualSelection(monthOf(null), null, null, null);
    StatementTerms terms = statementTerms();
    StatementSums sums = monthSums(selection);
    Map<Integer, Long> ends = read(sums);

    Map<String, String> reached = new TreeMap<>();
    known.ledgers().forEach((book, status) -> reached.put(book, status.eventTime()));
    Map<String, MonthClosing.Bounds> bounds = new TreeMap<>();
    StatementPeriod usual = Days.in(terms.zoneId()).of(month);
    monthByBook.forEach(
        (book, period) -> {
          if (!period.equals(usual) || !days(null).byMidnight()) {
            bounds.put(
                book, new MonthClosing.Bounds(period.from().toString(), period.to().toString()));
          }
        });
    String topicId = log.topics().idOf(Topics.ACCRUALS);
    Map<String, MonthClosing.Earned> earned = sums.earned();
    SortedMap<String, FirmResult> firms = sums.finish();
    if (firms.isEmpty()) {
      throw new InvalidInputException("there is nothing to close, as no accrual is for " + month);
    }
    Map<String, HeldPay> held = new TreeMap<>();
    firms.forEach((firm, result) -> held.put(firm, result.holds()));
    held.values().removeIf(HeldPay::isNone);
    MonthClosing made =
        new MonthClosing(
            month.toString(),
            now.toString(),
            topicId,
            ends,
            terms,
            reached,
            earned,
            bounds,
            sums.paidShare().compareTo(BigDecimal.ONE) < 0 ? sums.paidShare() : null,
            held.isEmpty() ? null : held);
    transaction.send(
        new ProducerRecord<>(
            Topics.STATUS, MonthClosing.KEY_PREFIX + month, MonthClosing.FORMAT.writeRecord(made)));
    transaction.send(
        LedgerTopics.record(
            new TermsEntry.Command(now.toString(), by, "close_month", "Closed " + month)));
    transaction.commit();
    return statement(selection, terms, sums.accounts(), firms, made, false);
  }

  /** Those that the month is judged by. */
  public StatementTerms statementTerms() {
    if (closing != null) {
      return closing.terms();
    }
    ZoneId zone = days(null).zoneAt(monthOf(null).toNanos() - 1);
    return StatementTerms.of(inForce.log().config(settings).ledger(), zone)
        .inheriting(inForce.log(), inAnyBook(this::monthOf))
        .invoicedBy(inForce.invoiceTerms());
  }

  private Days days(@Nullable String book) {
    return fixedDays != null ? fixedDays : inForce.days(book);
  }

  private StatementPeriod monthOf(@Nullable String book) {
    return monthByBook.computeIfAbsent(
        Objects.requireNonNullElse(book, ""),
        unused -> known.closed().period(book, month, days(book)));
  }

  /**
   * A period that holds that of every book, which differ only where each changed its zone at its
   * own time.
   */
  private StatementPeriod inAnyBook(Function<@Nullable String, StatementPeriod> periodOf) {
    return inForce.log().books().stream()
        .map(periodOf)
        .reduce(periodOf.apply(null), StatementPeriod::spanning);
  }

  private StatementSums monthSums(AccrualSelection selection) {
    return new StatementSums(
        selection,
        new StatementSums.Dating(this::days, this::dayInMonth),
        month,
        statementTerms(),
        known.closed(),
        inForce.log(),
        closing,
        byMakerOnly);
  }

  /**
   * Null for an accrual of another month. A minute that a closed neighbour left over goes with the
   * nearest day.
   */
  private @Nullable LocalDate dayInMonth(String book, Instant minute) {
    if (!monthOf(book).contains(minute)) {
      return null;
    }
    LocalDate day =
        closing != null && closing.bounds() == null
            ? LocalDate.ofInstant(minute, closing.terms().zoneId())
            : days(book).dayOf(minute);
    return day.isBefore(month.atDay(1))
        ? month.atDay(1)
        : day.isAfter(month.atEndOfMonth()) ? month.atEndOfMonth() : day;
  }

  /** Adjustments are in a month, but in none of its days. */
  private Map<Integer, Long> read(StatementSums sums) {
    return log.read(
        inAnyBook(this::monthOf),
        known,
        partition -> known.closed().adjustmentsFrom(month, partition),
        sums);
  }

  private Statement statement(
      AccrualSelection selection,
      StatementTerms terms,
      List<MakerTotal> accounts,
      SortedMap<String, FirmResult> firms,
      @Nullable MonthClosing closed,
      boolean ofDay) {
    SortedMap<String, LedgerStatus> ledgers =
        new TreeMap<>(closed == null ? known.ledgers() : Map.of());
    if (closed != null) {
      for (Map.Entry<String, String> time : closed.reached().entrySet()) {
        String book = time.getKey();
        ledgers.put(book, new LedgerStatus(book, time.getValue(), 0, null, Map.of(), null, null));
      }
    }
    ledgers.keySet().removeIf(book -> selection.book() != null && !selection.book().equals(book));
    List<MakerTotal> all = new ArrayList<>(accounts);
    Set<String> shown = accounts.stream().map(MakerTotal::firm).collect(Collectors.toSet());
    if (selection.book() == null && selection.maker() == null) {
      firms.forEach(
          (firm, result) -> {
            if (!shown.contains(firm) && !result.differences(terms).isEmpty()) {
              all.add(MakerTotal.idle(firm, terms, selection.period()));
            }
          });
    }
    return new Statement(selection.period(), terms, all, firms, ledgers, closed, ofDay);
  }
}
