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
 */
public record FirmResult(
    TimeShare presence,
    @Nullable BigDecimal seriesShare,
    @Nullable Boolean met,
    List<LocalDate> droppedDays,
    BigDecimal rebate,
    BigDecimal payable) {}
