package rebateadvisor.app.ledger.statement;

import java.time.Instant;
import java.time.YearMonth;
import java.time.ZoneOffset;
import java.util.NavigableMap;
import org.jspecify.annotations.Nullable;

/**
 * Says which month pays each accrual. One that came after its own month was closed is an adjustment
 * in the first later month that was still open.
 */
public record ClosedMonths(NavigableMap<YearMonth, MonthClosing> byMonth) {
  /** The closing of the month in which this time lies; null if that is open. */
  public @Nullable MonthClosing at(Instant time) {
    YearMonth nearly = YearMonth.from(time.atOffset(ZoneOffset.UTC));
    return byMonth.subMap(nearly.minusMonths(1), true, nearly.plusMonths(1), true).values().stream()
        .filter(closing -> closing.period().contains(time))
        .findFirst()
        .orElse(null);
  }

  /** The month that pays this record in place of its own; null if its own does. */
  @Nullable YearMonth adjusts(Instant minute, int partition, long offset) {
    YearMonth month = null;
    for (MonthClosing closing = byMonth.isEmpty() ? null : at(minute);
        closing != null && offset >= closing.endOffset(partition);
        closing = byMonth.get(month)) {
      month = YearMonth.parse(closing.month()).plusMonths(1);
    }
    return month;
  }

  /** No adjustment in this month lies before this offset. */
  long adjustmentsFrom(YearMonth month, int partition) {
    MonthClosing before = byMonth.get(month.minusMonths(1));
    return before == null ? Long.MAX_VALUE : before.endOffset(partition);
  }
}
