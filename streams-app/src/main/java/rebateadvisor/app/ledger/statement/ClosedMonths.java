package rebateadvisor.app.ledger.statement;

import java.time.Instant;
import java.time.YearMonth;
import java.time.ZoneOffset;
import java.util.NavigableMap;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.ledger.accrual.StatementPeriod;
import rebateadvisor.app.ledger.terms.Days;

/**
 * Says which month pays each accrual. One that came after its own month was closed is an adjustment
 * in the first later month that was still open.
 */
public record ClosedMonths(NavigableMap<YearMonth, MonthClosing> byMonth) {
  /**
   * The closing of the month in which this time of a book lies, or with null of the exchange; null
   * if that is open.
   */
  public @Nullable MonthClosing at(@Nullable String book, Instant time) {
    YearMonth nearly = YearMonth.from(time.atOffset(ZoneOffset.UTC));
    return byMonth.subMap(nearly.minusMonths(1), true, nearly.plusMonths(1), true).values().stream()
        .filter(closing -> closing.period(book).contains(time))
        .findFirst()
        .orElse(null);
  }

  /**
   * A book's month in these days. A closed month keeps its bounds and its neighbours meet them, so
   * that no minute is paid twice or never.
   */
  StatementPeriod period(@Nullable String book, YearMonth month, Days days) {
    MonthClosing own = byMonth.get(month);
    MonthClosing before = byMonth.get(month.minusMonths(1));
    MonthClosing after = byMonth.get(month.plusMonths(1));
    return own != null
        ? own.period(book)
        : new StatementPeriod(
            before == null ? days.of(month).from() : before.period(book).to(),
            after == null ? days.of(month).to() : after.period(book).from());
  }

  /** The month that pays a record in place of its own; null if its own does. */
  @Nullable YearMonth adjusts(String book, Instant minute, int partition, long offset) {
    YearMonth month = null;
    for (MonthClosing closing = byMonth.isEmpty() ? null : at(book, minute);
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
