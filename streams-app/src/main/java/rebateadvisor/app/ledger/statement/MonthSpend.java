package rebateadvisor.app.ledger.statement;

import java.math.BigDecimal;
import java.time.DayOfWeek;
import java.time.Instant;
import java.time.LocalDate;
import java.time.YearMonth;
import java.util.Locale;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import rebateadvisor.app.config.LedgerSettings;
import rebateadvisor.app.ledger.accrual.Accrual;
import rebateadvisor.app.ledger.accrual.AccrualMeasure;

/**
 * Says from a month's accruals so far whether it is heading past {@code pay.budget_per_month}. It
 * goes by what is earned, before any firm's cap or missed obligation.
 */
public final class MonthSpend implements Consumer<Accrual> {
  /** Less than this tells too little of the pace. */
  private static final int LEAST_MINUTES = 30;

  private final LedgerSettings settings;
  private final NavigableSet<Instant> minutes = new TreeSet<>();
  private BigDecimal earned = BigDecimal.ZERO;

  public MonthSpend(LedgerSettings settings) {
    this.settings = settings;
  }

  /** Takes an accrual of the month. */
  @Override
  public void accept(Accrual accrual) {
    earned = earned.add(accrual.tally().get(AccrualMeasure.REBATE));
    if (accrual.tally().eligibleSeconds().signum() > 0) {
      minutes.add(accrual.minute());
    }
  }

  void add(SummedAccruals sums) {
    sums.forEach(sum -> earned = earned.add(sum.tally().get(AccrualMeasure.REBATE)));
    sums.eligibleMinutes().forEach(minutes::add);
  }

  /** The alert's message, if the month is heading past this share of the budget. */
  public Optional<String> passes(double share) {
    BigDecimal budget = settings.pay().budgetPerMonth();
    if (budget == null || minutes.isEmpty()) {
      return Optional.empty();
    }
    LocalDate today = settings.days().dayOf(minutes.last());
    BigDecimal stipend = Objects.requireNonNullElse(settings.pay().stipend(), BigDecimal.ZERO);
    double heading =
        earned.doubleValue() * (1 + (minutes.size() < LEAST_MINUTES ? 0 : leftForEachPast(today)))
            + stipend.doubleValue()
                * (double) settings.firmByMaker().values().stream().distinct().count();
    return heading <= share * budget.doubleValue()
        ? Optional.empty()
        : Optional.of(
            String.format(
                Locale.ROOT,
                "%s is heading for %,.2f, against ledger.pay.budget_per_month of %s, with %,.2f"
                    + " earned so far. Past the budget, every firm's pay is cut by the same share",
                YearMonth.from(today),
                heading,
                budget.toPlainString(),
                earned));
  }

  /**
   * By the calendar's hours or, with none, by whole days, and weekends only if there has been
   * trading on one.
   */
  private double leftForEachPast(LocalDate today) {
    if (settings.calendar() != null) {
      Instant now = minutes.last().plus(Accrual.LENGTH);
      return (double) settings.days().openTimeLeft(YearMonth.from(today), now).toMinutes()
          / minutes.size();
    }
    Set<LocalDate> days = minutes.stream().map(settings.days()::dayOf).collect(Collectors.toSet());
    boolean weekends = days.stream().anyMatch(MonthSpend::isWeekend);
    return (double)
            today
                .plusDays(1)
                .datesUntil(YearMonth.from(today).plusMonths(1).atDay(1))
                .filter(day -> weekends || !isWeekend(day))
                .count()
        / days.size();
  }

  private static boolean isWeekend(LocalDate day) {
    return day.getDayOfWeek().compareTo(DayOfWeek.SATURDAY) >= 0;
  }
}
