package rebateadvisor.app.ledger.statement;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.time.YearMonth;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.kafka.OffsetRange;
import rebateadvisor.app.ledger.accrual.Accrual;
import rebateadvisor.app.ledger.accrual.AccrualMeasure;
import rebateadvisor.app.ledger.accrual.AccrualSelection;
import rebateadvisor.app.ledger.cases.Cases;
import rebateadvisor.app.ledger.cases.Hold;
import rebateadvisor.app.ledger.terms.Days;
import rebateadvisor.app.ledger.terms.TermsEntry;
import rebateadvisor.app.ledger.terms.TermsLog;

/**
 * Sums the records that one statement reads. Firms are judged on all of them, whichever accounts
 * are selected.
 */
final class StatementSums implements AccrualLog.Reader {
  /**
   * How a statement dates accruals.
   *
   * @param dayOf by book and minute; null for one that is not of the period
   */
  record Dating(
      Function<String, Days> days, BiFunction<String, Instant, @Nullable LocalDate> dayOf) {
    boolean isSame(String book, Instant first, Instant last) {
      return days.apply(book).dayOf(first).equals(days.apply(book).dayOf(last))
          && Objects.equals(dayOf.apply(book, first), dayOf.apply(book, last));
    }
  }

  private record Origin(MonthClosing closing, String firm, Hold.State fate) {
    Origin whole() {
      return new Origin(closing, firm, Hold.State.RELEASED);
    }
  }

  private final AccrualSelection selection;
  private final Dating dating;
  private final @Nullable YearMonth month;
  private final StatementTerms terms;
  private final ClosedMonths closed;
  private final MakerTotals accounts = new MakerTotals();
  private final FirmJudge firms;
  private final PayHolds holds;
  private final Map<String, Map<String, BigDecimal>> byHand = new HashMap<>();
  private final @Nullable MonthClosing frozen;
  private final boolean ownBookAlone;

  /**
   * The adjustments for each closed month and firm: those that earlier months have paid, and this
   * month's.
   */
  private final Map<Origin, BigDecimal> adjustedBefore = new HashMap<>();

  private final Map<Origin, BigDecimal> adjustedNow = new LinkedHashMap<>();

  /**
   * @param month null for a day, which has no adjustments
   * @param frozen the closing of the period's month, which has settled what holds did to it
   * @param byMakerOnly if so the other books are left out where no payable sum can depend on them,
   *     and the firms' presence is of this one
   */
  StatementSums(
      AccrualSelection selection,
      Dating dating,
      @Nullable YearMonth month,
      StatementTerms terms,
      ClosedMonths closed,
      TermsLog log,
      @Nullable MonthClosing frozen,
      boolean byMakerOnly) {
    this.frozen = frozen;
    List<Hold> placed = new Cases(log).holds();
    holds = new PayHolds(frozen == null ? placed : List.of(), terms, closed, month);
    this.selection = selection;
    this.dating = dating;
    this.month = month;
    this.terms = terms;
    this.closed = closed;
    firms = new FirmJudge(terms);
    for (TermsEntry.Adjustment each : log.entries(TermsEntry.Adjustment.class)) {
      if (each.month().equals(String.valueOf(month))) {
        String firm =
            terms.firmByMaker().containsValue(each.firm())
                ? each.firm()
                : terms.firmOf(each.maker());
        byHand
            .computeIfAbsent(firm, unused -> new TreeMap<>())
            .merge(each.ts(), each.amount(), BigDecimal::add);
      }
    }
    ownBookAlone =
        byMakerOnly
            && selection.book() != null
            && !terms.limitsPay()
            && byHand.isEmpty()
            && placed.isEmpty()
            && closed.byMonth().values().stream()
                .allMatch(each -> !each.terms().limitsPay() && each.heldPay().isEmpty());
  }

  @Override
  public boolean wantsBook(String book) {
    return !ownBookAlone || book.equals(selection.book());
  }

  /** Adjustments come one by one, since under a cap their order matters. */
  @Override
  public List<OffsetRange> take(SummedAccruals sums, int partition) {
    String book = sums.kind.book();
    if (Stream.of(sums.firstMinute(), sums.lastMinute())
            .anyMatch(minute -> closed.adjusts(book, minute, partition, sums.lastOffset()) != null)
        || !dating.isSame(book, sums.firstMinute(), sums.lastMinute())
        || LongStream.concat(holds.changesNanos(), terms.presenceChangesNanos(book))
            .anyMatch(sums::straddles)) {
      return sums.offsets();
    }
    LocalDate day = dating.dayOf.apply(book, sums.firstMinute());
    if (day != null) {
      sums.forEach(sum -> add(sum, day));
    }
    return List.of();
  }

  private void add(Accrual accrual, LocalDate day) {
    firms.add(accrual, day);
    holds.add(accrual);
    if (selection.concerns(accrual)) {
      accounts.add(accrual, terms);
    }
  }

  @Override
  public void accept(Accrual accrual, ConsumerRecord<String, byte[]> record) {
    YearMonth adjusted =
        closed.adjusts(accrual.book(), accrual.minute(), record.partition(), record.offset());
    LocalDate day = adjusted == null ? dating.dayOf.apply(accrual.book(), accrual.minute()) : null;
    if (day != null) {
      add(accrual, day);
    } else if (adjusted != null && month != null && !adjusted.isAfter(month)) {
      MonthClosing own = requireNonNull(closed.at(accrual.book(), accrual.minute()));
      MonthClosing paying = closed.byMonth().get(month);
      // An earlier release went by the firms of the month that pays, and its invoices must stay as
      // they were.
      StatementTerms owed = paying != null && paying.bounds() == null ? terms : own.terms();
      String firm = owed.firmOf(accrual.maker());
      Origin origin = new Origin(own, firm, holds.fateOf(own, firm, accrual));
      (adjusted.equals(month) ? adjustedNow : adjustedBefore)
          .merge(
              adjusted.equals(month) ? origin : origin.whole(),
              accrual.tally().get(AccrualMeasure.REBATE),
              BigDecimal::add);
      if (adjusted.equals(month) && selection.concerns(accrual)) {
        accounts.adjust(accrual, owed);
      }
    }
  }

  List<MakerTotal> accounts() {
    return accounts.list();
  }

  /** Each firm's own month, before any adjustment is taken in. */
  Map<String, MonthClosing.Earned> earned() {
    Map<String, MonthClosing.Earned> earned = new TreeMap<>();
    firms
        .results()
        .forEach(
            (firm, result) ->
                earned.put(
                    firm,
                    new MonthClosing.Earned(result.rebate(), Boolean.FALSE.equals(result.met()))));
    return earned;
  }

  /** After {@link #finish}. */
  BigDecimal paidShare() {
    return firms.paidShare();
  }

  /** Call it once, last. An adjustment is paid as far as its own month's verdict and cap allow. */
  SortedMap<String, FirmResult> finish() {
    adjustedNow.forEach(
        (origin, money) -> {
          // Under a cap, what an adjustment pays depends on those before it, whatever their fate.
          BigDecimal before = adjustedBefore.getOrDefault(origin.whole(), BigDecimal.ZERO);
          adjustedBefore.put(origin.whole(), before.add(money));
          BigDecimal payable = origin.closing.payableWith(origin.firm, before.add(money));
          BigDecimal paid = origin.closing.payableWith(origin.firm, before);
          firms.adjust(origin.firm, money, payable.subtract(paid));
          holds.adjust(origin.firm, payable.subtract(paid), origin.fate);
        });
    Map<String, HeldPay> settled = frozen == null || month == null ? Map.of() : frozen.heldPay();
    // A firm may have nothing in the month but what is brought forward or adjusted.
    Stream.of(settled, holds.broughtForward(), byHand)
        .flatMap(byFirm -> byFirm.keySet().stream())
        .forEach(firm -> firms.adjust(firm, BigDecimal.ZERO, BigDecimal.ZERO));
    SortedMap<String, FirmResult> results = firms.results();
    byHand.forEach(
        (firm, amounts) -> {
          FirmResult adjusted = requireNonNull(results.get(firm)).adjustedBy(amounts);
          results.put(firm, adjusted);
          holds.adjust(firm, adjusted.manual(), Hold.State.RELEASED);
        });
    results.replaceAll(
        (firm, result) ->
            result.under(
                frozen == null
                    ? holds.of(firm, result.payable())
                    : settled.getOrDefault(firm, HeldPay.NONE)));
    return results;
  }
}
