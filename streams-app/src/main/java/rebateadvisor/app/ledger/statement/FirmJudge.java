package rebateadvisor.app.ledger.statement;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.math.MathContext;
import java.time.LocalDate;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.ledger.accrual.Accrual;
import rebateadvisor.app.ledger.accrual.AccrualMeasure;
import rebateadvisor.app.ledger.accrual.Tally;
import rebateadvisor.solver.model.Symbols;

/**
 * Judges each firm against the programme from a period's accruals, and works out its pay. It keeps
 * two sums for each firm, day and series.
 */
public final class FirmJudge {
  private static final TimeShare NONE = new TimeShare(BigDecimal.ZERO, BigDecimal.ZERO);

  /**
   * A firm's day by series: as a firm, or before there was a programme as the sum of its makers.
   */
  private record Day(Map<String, TimeShare> ofFirm, Map<String, TimeShare> ofMakers) {
    Map<String, TimeShare> bySeries() {
      return ofFirm.isEmpty() ? ofMakers : ofFirm;
    }
  }

  private static final class Sums {
    final NavigableMap<LocalDate, Day> days = new TreeMap<>();
    final Map<YearMonth, BigDecimal> rebates = new TreeMap<>();
    BigDecimal adjustments = BigDecimal.ZERO;
    BigDecimal payableAdjustments = BigDecimal.ZERO;

    Day on(LocalDate date) {
      return days.computeIfAbsent(date, unused -> new Day(new HashMap<>(), new HashMap<>()));
    }
  }

  private final StatementTerms terms;

  private final Map<String, Sums> byFirm = new TreeMap<>();
  private BigDecimal paidShare = BigDecimal.ONE;

  public FirmJudge(StatementTerms terms) {
    this.terms = terms;
  }

  /** Takes an accrual of this day. */
  public void add(Accrual accrual, LocalDate date) {
    Sums sums = sumsOf(terms.firmOf(accrual.maker()));

    Tally tally = accrual.tally();
    sums.rebates.merge(YearMonth.from(date), tally.get(AccrualMeasure.REBATE), BigDecimal::add);
    add(sums.on(date).ofMakers, accrual, TimeShare.twoSided(tally));
    TimeShare ofFirm =
        new TimeShare(
            tally.get(AccrualMeasure.FIRM_TWO_SIDED_SECONDS),
            tally.get(AccrualMeasure.FIRM_DUE_SECONDS));
    terms
        .presenceOwners(accrual)
        .forEach(firm -> add(sumsOf(firm).on(date).ofFirm, accrual, ofFirm));
  }

  /** Takes money for a closed month, and the part of it that that month's rules pay. */
  void adjust(String firm, BigDecimal money, BigDecimal payable) {
    Sums sums = sumsOf(firm);
    sums.adjustments = sums.adjustments.add(money);
    sums.payableAdjustments = sums.payableAdjustments.add(payable);
  }

  /** By firm. Each month of the period is judged and paid by itself. */
  public SortedMap<String, FirmResult> results() {
    SortedMap<String, FirmResult> results = new TreeMap<>();
    NavigableMap<YearMonth, Map<String, BudgetCut.Due>> dues = new TreeMap<>();
    byFirm.forEach(
        (firm, sums) ->
            results.put(
                firm,
                judge(
                    firm,
                    sums,
                    (month, earned) ->
                        dues.computeIfAbsent(month, unused -> new HashMap<>())
                            .put(firm, new BudgetCut.Due(earned, BigDecimal.ZERO)))));
    // Only the statement of one month has adjustments.
    List<Map<String, BudgetCut.Due>> months =
        dues.isEmpty() ? List.of(new HashMap<>()) : List.copyOf(dues.values());
    byFirm.forEach(
        (firm, sums) ->
            months
                .get(0)
                .merge(
                    firm,
                    new BudgetCut.Due(BigDecimal.ZERO, sums.payableAdjustments),
                    (own, more) -> new BudgetCut.Due(own.earned(), more.adjustments())));
    for (Map<String, BudgetCut.Due> month : months) {
      BudgetCut cut =
          BudgetCut.of(
              month, terms.pay() == null ? null : terms.pay().budgetPerMonth(), terms.decimals());
      paidShare = cut.share();
      cut.byFirm()
          .forEach(
              (firm, money) ->
                  results.computeIfPresent(firm, (name, result) -> result.cutBy(money)));
    }
    return results;
  }

  /** The share of what firms earned that the budget let the last {@link #results} pay. */
  BigDecimal paidShare() {
    return paidShare;
  }

  /**
   * A firm may be due only from its first event, so that a second's quoting meets its obligation.
   * For a stipend it must also have been due for that share of the time in which anyone was, in its
   * own series. Where firms are listed, other makers get none, or each new name would.
   */
  private BigDecimal stipend(String firm, YearMonth month, List<Day> own) {
    if (terms.pay() == null
        || terms.pay().stipend() == null
        || !(terms.firmByMaker().isEmpty() || terms.firmByMaker().containsValue(firm))) {
      return BigDecimal.ZERO;
    }
    Set<String> ownSeries = new HashSet<>();
    own.forEach(
        day ->
            day.bySeries()
                .forEach(
                    (series, share) -> {
                      if (share.outOfSeconds().signum() > 0) {
                        ownSeries.add(series);
                      }
                    }));
    Map<List<Object>, BigDecimal> longest = new HashMap<>();
    for (Sums sums : byFirm.values()) {
      sums.days
          .subMap(month.atDay(1), true, month.atEndOfMonth(), true)
          .forEach(
              (date, day) ->
                  day.bySeries()
                      .forEach(
                          (series, share) -> {
                            if (ownSeries.contains(series)) {
                              longest.merge(
                                  List.of(date, series), share.outOfSeconds(), BigDecimal::max);
                            }
                          }));
    }
    BigDecimal needed =
        longest.values().stream()
            .reduce(BigDecimal.ZERO, BigDecimal::add)
            .multiply(Objects.requireNonNullElse(terms.minPresence(), BigDecimal.ONE));
    return sum(series(own)).outOfSeconds().compareTo(needed) >= 0
        ? terms.pay().stipend()
        : BigDecimal.ZERO;
  }

  private FirmResult judge(String firm, Sums sums, BiConsumer<YearMonth, BigDecimal> earned) {
    BigDecimal stipends = BigDecimal.ZERO;
    List<LocalDate> dropped = new ArrayList<>();
    List<Day> kept = new ArrayList<>();
    Boolean met = null;
    BigDecimal rebate = sums.adjustments;
    BigDecimal payable = sums.payableAdjustments;
    for (Map.Entry<YearMonth, BigDecimal> month : sums.rebates.entrySet()) {
      List<Map.Entry<LocalDate, Day>> days =
          sums
              .days
              .subMap(month.getKey().atDay(1), true, month.getKey().atEndOfMonth(), true)
              .entrySet()
              .stream()
              .filter(day -> !series(List.of(day.getValue())).isEmpty())
              .sorted(Map.Entry.comparingByValue(worstFirst()))
              .toList();
      int drop = Math.max(0, Math.min(terms.dropWorstDays(), days.size() - 1));
      days.subList(0, drop).forEach(day -> dropped.add(day.getKey()));
      List<Day> counted =
          days.subList(drop, days.size()).stream().map(Map.Entry::getValue).toList();
      kept.addAll(counted);
      Boolean monthMet = meets(series(counted));
      if (monthMet == null
          && month.getValue().signum() > 0
          && terms.pay() != null
          && terms.pay().onlyIfMet()) {
        // Or a mistyped assignment, or a maker who stays at her limit, is paid with no obligation.
        monthMet = false;
      }
      met = monthMet == null ? met : Boolean.valueOf(monthMet && !Boolean.FALSE.equals(met));
      rebate = rebate.add(month.getValue());
      BigDecimal stipend =
          Boolean.TRUE.equals(monthMet)
              ? stipend(firm, month.getKey(), days.stream().map(Map.Entry::getValue).toList())
              : BigDecimal.ZERO;
      BigDecimal own = terms.payable(month.getValue(), Boolean.FALSE.equals(monthMet)).add(stipend);
      earned.accept(month.getKey(), own);
      stipends = stipends.add(stipend);
      payable = payable.add(own);
    }
    return new FirmResult(
        sum(series(kept)),
        seriesShare(series(kept)),
        met,
        dropped.stream().sorted().toList(),
        rebate,
        payable,
        stipends,
        BigDecimal.ZERO,
        HeldPay.NONE,
        Map.of(),
        bySeries(kept));
  }

  private Comparator<Day> worstFirst() {
    return Comparator.comparing(
            (Day day) ->
                terms.seriesShare() == null
                    ? BigDecimal.ZERO
                    : requireNonNull(seriesShare(series(List.of(day)))))
        .thenComparing(
            day -> {
              TimeShare share = sum(series(List.of(day)));
              return share.seconds().divide(share.outOfSeconds(), MathContext.DECIMAL128);
            });
  }

  private @Nullable Boolean meets(List<TimeShare> series) {
    BigDecimal least = terms.minPresence();
    BigDecimal share = terms.seriesShare();
    if (least == null || series.isEmpty()) {
      return null;
    }
    return share == null
        ? sum(series).reaches(least)
        : new TimeShare(reaching(series, least), BigDecimal.valueOf(series.size())).reaches(share);
  }

  private @Nullable BigDecimal seriesShare(List<TimeShare> series) {
    BigDecimal least = terms.minPresence();
    return least == null
        ? null
        : MakerTotal.quotient(reaching(series, least), BigDecimal.valueOf(series.size()));
  }

  private static BigDecimal reaching(List<TimeShare> series, BigDecimal least) {
    return BigDecimal.valueOf(series.stream().filter(each -> each.reaches(least)).count());
  }

  /** Each series that was due on these days. */
  private static List<TimeShare> series(List<Day> days) {
    return List.copyOf(bySeries(days).values());
  }

  private static Map<String, TimeShare> bySeries(List<Day> days) {
    Map<String, TimeShare> sums = new HashMap<>();
    days.forEach(
        day ->
            day.bySeries().forEach((series, share) -> sums.merge(series, share, TimeShare::plus)));
    sums.values().removeIf(share -> share.outOfSeconds().signum() <= 0);
    return sums;
  }

  private static TimeShare sum(List<TimeShare> series) {
    return series.stream().reduce(NONE, TimeShare::plus);
  }

  private static void add(Map<String, TimeShare> bySeries, Accrual accrual, TimeShare share) {
    if (share.seconds().signum() != 0 || share.outOfSeconds().signum() != 0) {
      bySeries.merge(Symbols.canonical(accrual.symbol()), share, TimeShare::plus);
    }
  }

  private Sums sumsOf(String firm) {
    return byFirm.computeIfAbsent(firm, unused -> new Sums());
  }
}
