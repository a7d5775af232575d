package rebateadvisor.app.ledger.statement;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.time.Instant;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.ledger.accrual.Accrual;
import rebateadvisor.app.ledger.accrual.AccrualMeasure;
import rebateadvisor.app.ledger.cases.Hold;

/**
 * Applies holds to a period that is not closed. A hold keeps back all that is not invoiced yet. Its
 * release pays that with the next month to be closed, and its forfeit loses what was earned up to
 * then.
 */
final class PayHolds {
  private final List<Hold> holds;
  private final StatementTerms terms;
  private final ClosedMonths closed;
  private final @Nullable YearMonth month;
  private final Map<String, Long> lostBeforeNanos = new HashMap<>();
  private final Map<String, BigDecimal> lostRebates = new HashMap<>();
  private final Map<String, BigDecimal> lostAdjustments = new HashMap<>();
  private final Map<String, BigDecimal> adjustments = new HashMap<>();
  private final Set<String> earnedAfterForfeit = new HashSet<>();

  /** The month is null for a day. */
  PayHolds(List<Hold> holds, StatementTerms terms, ClosedMonths closed, @Nullable YearMonth month) {
    this.holds = holds;
    this.terms = terms;
    this.closed = closed;
    this.month = month;
  }

  /** Takes an accrual of the period itself. */
  void add(Accrual accrual) {
    String firm = holds.isEmpty() ? null : terms.firmOf(accrual.maker());
    if (firm != null && isLost(firm, accrual)) {
      lostRebates.merge(firm, accrual.tally().get(AccrualMeasure.REBATE), BigDecimal::add);
    } else if (firm != null) {
      earnedAfterForfeit.add(firm);
    }
  }

  /** Whether a correction is of a closed month's time whose pay was forfeited. */
  boolean correctsLostPay(MonthClosing own, String firm, Accrual accrual) {
    HeldPay then = own.heldPay().get(firm);
    return then != null
        && isLost(firm, accrual)
        && (then.forfeited().signum() != 0 || isLostSince(own, firm));
  }

  /** Whether what a closed month held was forfeited before any invoice paid it. */
  private boolean isLostSince(MonthClosing holding, String firm) {
    if (holding.heldPay().getOrDefault(firm, HeldPay.NONE).hold() == null) {
      return false;
    }
    Optional<MonthClosing> next = releasing(holding, firm);
    return covering(firm, Hold.State.FORFEITED)
            .map(Hold::changed)
            .anyMatch(
                time ->
                    time.isAfter(Instant.parse(holding.ts()))
                        && next.stream()
                            .allMatch(later -> time.isBefore(Instant.parse(later.ts()))))
        || next.filter(later -> isLostSince(later, firm)).isPresent();
  }

  /** The closed month that took in what this one held. */
  private Optional<MonthClosing> releasing(MonthClosing holding, String firm) {
    return closed.byMonth().values().stream()
        .filter(
            later ->
                later
                    .heldPay()
                    .getOrDefault(firm, HeldPay.NONE)
                    .releasedMonths()
                    .contains(holding.month()))
        .findFirst();
  }

  void adjust(String firm, BigDecimal payable, boolean lost) {
    adjustments.merge(firm, payable, BigDecimal::add);
    lostAdjustments.merge(firm, lost ? payable : BigDecimal.ZERO, BigDecimal::add);
  }

  /** By firm, the closed months whose held pay this month is to pay. */
  Map<String, List<MonthClosing>> released() {
    Map<String, List<MonthClosing>> released = new TreeMap<>();
    for (MonthClosing earlier : closed.byMonth().values()) {
      YearMonth paying = YearMonth.parse(earlier.month());
      while (closed.byMonth().containsKey(paying)) {
        paying = paying.plusMonths(1);
      }
      if (paying.equals(month)) {
        earlier
            .heldPay()
            .forEach(
                (firm, then) -> {
                  if (stateOf(then) == Hold.State.RELEASED
                      && releasing(earlier, firm).isEmpty()
                      && !isLostSince(earlier, firm)) {
                    released.computeIfAbsent(firm, unused -> new ArrayList<>()).add(earlier);
                  }
                });
      }
    }
    return released;
  }

  /** What a firm owes is neither held nor forfeited. */
  HeldPay of(String firm, BigDecimal payable) {
    BigDecimal own =
        payable.subtract(adjustments.getOrDefault(firm, BigDecimal.ZERO)).max(BigDecimal.ZERO);
    BigDecimal lost =
        !lostRebates.containsKey(firm)
            ? BigDecimal.ZERO
            : earnedAfterForfeit.contains(firm)
                ? lostRebates.get(firm).max(BigDecimal.ZERO).min(own)
                : own;
    BigDecimal forfeited = lost.add(lostAdjustments.getOrDefault(firm, BigDecimal.ZERO));
    List<MonthClosing> months = released().getOrDefault(firm, List.of());
    BigDecimal released =
        months.stream()
            .map(each -> requireNonNull(each.heldPay().get(firm)).held())
            .reduce(BigDecimal.ZERO, BigDecimal::add);
    BigDecimal due = payable.subtract(forfeited).add(released);
    String hold =
        due.signum() <= 0
            ? null
            : covering(firm, Hold.State.HELD).map(Hold::id).findFirst().orElse(null);
    return new HeldPay(
        hold,
        hold == null ? BigDecimal.ZERO : due,
        forfeited,
        released,
        months.stream().map(MonthClosing::month).toList());
  }

  private boolean isLost(String firm, Accrual accrual) {
    long beforeNanos =
        lostBeforeNanos.computeIfAbsent(
            firm,
            unused ->
                covering(firm, Hold.State.FORFEITED).mapToLong(Hold::throughNanos).max().orElse(0));
    return accrual.minute().isBefore(Instant.EPOCH.plusNanos(beforeNanos));
  }

  private Stream<Hold> covering(String firm, Hold.State state) {
    return holds.stream().filter(hold -> hold.state() == state && hold.covers(firm, terms::firmOf));
  }

  private Hold.@Nullable State stateOf(HeldPay pay) {
    return holds.stream()
        .filter(hold -> hold.id().equals(pay.hold()))
        .map(Hold::state)
        .findFirst()
        .orElse(null);
  }
}
