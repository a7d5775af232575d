package rebateadvisor.app.ledger.statement;

import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.List;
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
 */
public record FirmResult(
    TimeShare presence,
    @Nullable BigDecimal seriesShare,
    @Nullable Boolean met,
    List<LocalDate> droppedDays,
    BigDecimal rebate,
    BigDecimal payable,
    BigDecimal stipend,
    BigDecimal budgetCut) {
  FirmResult cutBy(BigDecimal money) {
    return new FirmResult(
        presence,
        seriesShare,
        met,
        droppedDays,
        rebate,
        payable.add(money),
        stipend,
        budgetCut.add(money));
  }
}
