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

  /**
   * No adjustment that bears on this month's lies before this offset. Earlier months' do, under a
   * cap.
   */
  long adjustmentsFrom(YearMonth month, int partition) {
    return byMonth.containsKey(month.minusMonths(1))
        ? byMonth.headMap(month).values().stream()
            .mapToLong(closing -> closing.endOffset(partition))
            .min()
            .orElseThrow()
        : Long.MAX_VALUE;
  }
}
