package rebateadvisor.app.ledger.statement;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Instant;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.ledger.accrual.Accrual;
import rebateadvisor.app.ledger.accrual.AccrualMeasure;
import rebateadvisor.app.ledger.cases.Hold;

/**
 * Applies holds to a period that is not closed. Held money is a balance that each invoice brings
 * forward from the one before, and then pays, forfeits or holds again. A correction to a closed
 * month shares the fate of the pay that it corrects.
 */
final class PayHolds {
  private static final int SHARE_PLACES = 12;

  /**
   * One firm's money, by what is to become of it. {@code RELEASED} stands for money that is paid.
   */
  private static final class Parts {
    final Map<Hold.State, BigDecimal> rebates = new EnumMap<>(Hold.State.class);
    final Map<Hold.State, BigDecimal> adjustments = new EnumMap<>(Hold.State.class);
    final Set<String> makers = new TreeSet<>();
    final Map<String, Long> lostBeforeNanos = new TreeMap<>();
  }

  private final List<Hold> holds;
  private final StatementTerms terms;
  private final ClosedMonths closed;
  private final @Nullable YearMonth month;
  private final Map<String, Parts> byFirm = new HashMap<>();

  /** The month is null for a day. */
  PayHolds(List<Hold> holds, StatementTerms terms, ClosedMonths closed, @Nullable YearMonth month) {
    this.holds = holds;
    this.terms = terms;
    this.closed = closed;
    this.month = month;
  }

  /** The times at which the fate of the period's own pay may change. */
  LongStream changesNanos() {
    return holds.stream()
        .filter(hold -> hold.state() == Hold.State.FORFEITED)
        .mapToLong(Hold::throughNanos);
  }

  /** Takes an accrual of the period itself. */
  void add(Accrual accrual) {
    if (holds.isEmpty()) {
      return;
    }
    String firm = terms.firmOf(accrual.maker());
    Parts parts = partsOf(firm);
    parts.makers.add(accrual.maker());
    Hold.State fate = Hold.State.RELEASED;
    for (Hold hold : holds) {
      if (hold.covers(firm, accrual.maker())) {
        if (hold.state() == Hold.State.FORFEITED && isBefore(accrual, hold.throughNanos())) {
          fate = Hold.State.FORFEITED;
          parts.lostBeforeNanos.merge(accrual.maker(), hold.throughNanos(), Math::max);
        } else if (hold.state() == Hold.State.HELD && fate == Hold.State.RELEASED) {
          fate = Hold.State.HELD;
        }
      }
    }
    parts.rebates.merge(fate, accrual.tally().get(AccrualMeasure.REBATE), BigDecimal::add);
  }

  /** What earlier invoices have done with the pay for this accrual of a closed month. */
  Hold.State fateOf(MonthClosing own, String firm, Accrual accrual) {
    HeldPay then = own.heldPay().getOrDefault(firm, HeldPay.NONE);
    if (isBefore(accrual, then.lostBeforeNanos().getOrDefault(accrual.maker(), 0L))) {
      return Hold.State.FORFEITED;
    }
    if (holds.stream()
        .noneMatch(hold -> hold.id().equals(then.hold()) && hold.covers(firm, accrual.maker()))) {
      return Hold.State.RELEASED;
    }
    for (MonthClosing next = takerOf(own, firm); next != null; next = takerOf(next, firm)) {
      Hold.State fate = requireNonNull(requireNonNull(next.heldPay().get(firm)).fate());
      if (fate != Hold.State.HELD) {
        return fate;
      }
    }
    return Hold.State.HELD;
  }

  void adjust(String firm, BigDecimal payable, Hold.State fate) {
    partsOf(firm).adjustments.merge(fate, payable, BigDecimal::add);
  }

  /** By firm, the closed months whose held pay this month brings forward. */
  Map<String, List<MonthClosing>> broughtForward() {
    Map<String, List<MonthClosing>> months = new TreeMap<>();
    for (MonthClosing earlier : closed.byMonth().values()) {
      YearMonth next = YearMonth.parse(earlier.month());
      while (closed.byMonth().containsKey(next)) {
        next = next.plusMonths(1);
      }
      if (next.equals(month)) {
        earlier
            .heldPay()
            .forEach(
                (firm, then) -> {
                  if (then.hold() != null && takerOf(earlier, firm) == null) {
                    months.computeIfAbsent(firm, unused -> new ArrayList<>()).add(earlier);
                  }
                });
      }
    }
    return months;
  }

  /** What a firm owes for pay that it has had is neither held nor forfeited. */
  HeldPay of(String firm, BigDecimal payable) {
    Parts parts = partsOf(firm);
    BigDecimal own = payable.subtract(sum(parts.adjustments.values())).max(BigDecimal.ZERO);
    BigDecimal forfeited =
        share(own, parts.rebates, Hold.State.FORFEITED)
            .add(part(parts.adjustments, Hold.State.FORFEITED));
    BigDecimal held = share(own, parts.rebates, Hold.State.HELD);

    List<MonthClosing> months = broughtForward().getOrDefault(firm, List.of());
    List<HeldPay> before =
        months.stream().map(each -> requireNonNull(each.heldPay().get(firm))).toList();
    Predicate<Hold> keepsBalance =
        hold ->
            hold.subject().equals(firm)
                || before.stream().anyMatch(then -> hold.id().equals(then.hold()));
    BigDecimal broughtForward = sum(before.stream().map(HeldPay::held).toList());
    BigDecimal balance = broughtForward.add(part(parts.adjustments, Hold.State.HELD));
    Hold.State fate =
        months.isEmpty()
            ? null
            : fateOfBalance(keepsBalance, Instant.parse(months.get(months.size() - 1).ts()));
    if (fate == Hold.State.FORFEITED) {
      forfeited = forfeited.add(balance);
    } else if (fate == Hold.State.HELD) {
      held = held.add(balance.max(BigDecimal.ZERO));
    }

    Hold keeper =
        holds.stream()
            .filter(
                hold ->
                    hold.state() == Hold.State.HELD
                        && (keepsBalance.test(hold)
                            || !Collections.disjoint(hold.makers(), parts.makers)))
            .max(Comparator.comparing(hold -> hold.subject().equals(firm)))
            .orElse(null);
    if (keeper != null && keeper.subject().equals(firm)) {
      held = held.add(part(parts.adjustments, Hold.State.RELEASED).max(BigDecimal.ZERO));
    }
    return new HeldPay(
        keeper == null || held.signum() == 0 ? null : keeper.id(),
        held,
        forfeited,
        broughtForward,
        months.stream().map(MonthClosing::month).toList(),
        fate,
        parts.lostBeforeNanos);
  }

  private Hold.State fateOfBalance(Predicate<Hold> keepsBalance, Instant closedAt) {
    List<Hold> keepers = holds.stream().filter(keepsBalance).toList();
    return keepers.stream()
            .anyMatch(
                hold -> hold.state() == Hold.State.FORFEITED && hold.changed().isAfter(closedAt))
        ? Hold.State.FORFEITED
        : keepers.stream().anyMatch(hold -> hold.state() == Hold.State.HELD)
            ? Hold.State.HELD
            : Hold.State.RELEASED;
  }

  /** The closed month that brought forward what this one held. */
  private @Nullable MonthClosing takerOf(MonthClosing holding, String firm) {
    return closed.byMonth().values().stream()
        .filter(
            later ->
                later
                    .heldPay()
                    .getOrDefault(firm, HeldPay.NONE)
                    .fromMonths()
                    .contains(holding.month()))
        .findFirst()
        .orElse(null);
  }

  /**
   * A cap, a budget and a stipend are the whole firm's, so each part of its rebate bears its share.
   */
  private static BigDecimal share(
      BigDecimal payable, Map<Hold.State, BigDecimal> rebates, Hold.State fate) {
    if (rebates.keySet().equals(Set.of(fate))) {
      return payable;
    }
    BigDecimal own = part(rebates, fate).max(BigDecimal.ZERO);
    BigDecimal all =
        sum(rebates.values().stream().map(money -> money.max(BigDecimal.ZERO)).toList());
    return own.signum() == 0 || payable.compareTo(all) == 0
        ? own
        : payable.multiply(own).divide(all, SHARE_PLACES, RoundingMode.DOWN);
  }

  private static BigDecimal part(Map<Hold.State, BigDecimal> money, Hold.State fate) {
    return money.getOrDefault(fate, BigDecimal.ZERO);
  }

  private static BigDecimal sum(Collection<BigDecimal> money) {
    return money.stream().reduce(BigDecimal.ZERO, BigDecimal::add);
  }

  private static boolean isBefore(Accrual accrual, long tsNanos) {
    return accrual.minute().isBefore(Instant.EPOCH.plusNanos(tsNanos));
  }

  private Parts partsOf(String firm) {
    return byFirm.computeIfAbsent(firm, unused -> new Parts());
  }
}
