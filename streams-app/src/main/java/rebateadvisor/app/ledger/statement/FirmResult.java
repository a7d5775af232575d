package rebateadvisor.app.ledger.statement;

import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * How a firm did over a period, in all books, and what it is to be paid.
 *
 * @param presence over the days that are not dropped
 * @param seriesShare the share of its series that each reach the obligation's time; null if none
 *     was due
 * @param met null if there is no obligation, or no time was due and no pay hangs on it
 * @param rebate with adjustments for closed months
 * @param stipend which is in {@code payable}, as is {@code budgetCut}
 * @param budgetCut 0 or less
 * @param byHand credits and debits, by the time at which each was made; they are in {@code payable}
 * @param bySeries the presence on the days that count, by canonical symbol
 */
public record FirmResult(
    TimeShare presence,
    @Nullable BigDecimal seriesShare,
    @Nullable Boolean met,
    List<LocalDate> droppedDays,
    BigDecimal rebate,
    BigDecimal payable,
    BigDecimal stipend,
    BigDecimal budgetCut,
    HeldPay holds,
    Map<String, BigDecimal> byHand,
    Map<String, TimeShare> bySeries) {
  FirmResult cutBy(BigDecimal money) {
    return new FirmResult(
        presence,
        seriesShare,
        met,
        droppedDays,
        rebate,
        payable.add(money),
        stipend,
        budgetCut.add(money),
        holds,
        byHand,
        bySeries);
  }

  /** What lies between the rebate and what is payable, by the name of its line on an invoice. */
  Map<String, BigDecimal> differences(StatementTerms terms) {
    boolean missed = terms.pay() != null && terms.pay().onlyIfMet() && Boolean.FALSE.equals(met);
    Map<String, BigDecimal> lines = new LinkedHashMap<>();
    lines.put(
        missed ? "obligation_missed" : "pay_limit",
        payable
            .subtract(rebate)
            .subtract(stipend)
            .subtract(budgetCut)
            .subtract(holds.change())
            .subtract(manual()));
    lines.put("stipend", stipend);
    lines.put("budget_limit", budgetCut);
    lines.put("manual", manual());
    lines.put("brought_forward", holds.broughtForward());
    lines.put("forfeited", holds.forfeited().negate());
    lines.put("held", holds.held().negate());
    lines.values().removeIf(money -> money.signum() == 0);
    return lines;
  }

  BigDecimal manual() {
    return byHand.values().stream().reduce(BigDecimal.ZERO, BigDecimal::add);
  }

  FirmResult adjustedBy(Map<String, BigDecimal> amounts) {
    return new FirmResult(
        presence,
        seriesShare,
        met,
        droppedDays,
        rebate,
        amounts.values().stream().reduce(payable, BigDecimal::add),
        stipend,
        budgetCut,
        holds,
        amounts,
        bySeries);
  }

  FirmResult under(HeldPay pay) {
    return new FirmResult(
        presence,
        seriesShare,
        met,
        droppedDays,
        rebate,
        payable.add(pay.change()),
        stipend,
        budgetCut,
        pay,
        byHand,
        bySeries);
  }
}
