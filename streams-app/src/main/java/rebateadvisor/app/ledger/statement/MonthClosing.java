package rebateadvisor.app.ledger.statement;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Instant;
import java.time.YearMonth;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.ledger.accrual.StatementPeriod;
import rebateadvisor.app.ledger.terms.Days;
import rebateadvisor.app.state.StoredJson;

/**
 * The freezing of a month: its statement is of the records that {@code rebate.accruals} had then,
 * under the terms of then. It is kept on {@code rebate.status}.
 *
 * @param ts the wall clock when it was closed
 * @param endOffsets by partition, that of the first record which came too late
 * @param reached by book, the event time that its ledger had reached
 * @param firms how each did in the month itself; null if it was closed with no pay rule
 * @param bounds of each book, and under "" of the exchange, where a change of zone has moved them;
 *     null from a release without the log of terms
 * @param paidShare of what the firms earned; null unless the budget cut it
 * @param holds by firm; null unless a hold changed someone's pay
 */
public record MonthClosing(
    String month,
    String ts,
    String topicId,
    Map<Integer, Long> endOffsets,
    StatementTerms terms,
    Map<String, String> reached,
    @Nullable Map<String, Earned> firms,
    @Nullable Map<String, Bounds> bounds,
    @Nullable BigDecimal paidShare,
    @Nullable Map<String, HeldPay> holds) {
  public static final StoredJson<MonthClosing> FORMAT =
      StoredJson.of("month closing", MonthClosing.class);
  public static final String KEY_PREFIX = "closed|";

  /** A firm's rebate for the month itself, and whether it missed its obligation. */
  public record Earned(BigDecimal rebate, boolean missed) {}

  /** The instants at which a book's month begins and ends. */
  public record Bounds(String from, String to) {}

  /** What the firm would have been paid for the month, had its rebate been this much more. */
  BigDecimal payableWith(String firm, BigDecimal more) {
    Earned earned = firms == null ? null : firms.get(firm);
    BigDecimal payable =
        terms.payable(
            earned == null ? more : earned.rebate.add(more), earned == null || earned.missed);
    return paidShare == null || payable.signum() <= 0
        ? payable
        : payable.multiply(paidShare).setScale(terms.decimals(), RoundingMode.FLOOR);
  }

  /** With null, the exchange's. */
  StatementPeriod period(@Nullable String book) {
    Bounds own = bounds == null ? null : bounds.get(Objects.requireNonNullElse(book, ""));
    return own == null
        ? Days.in(terms.zoneId()).of(YearMonth.parse(month))
        : new StatementPeriod(Instant.parse(own.from), Instant.parse(own.to));
  }

  /** The same closing, on a topic that the accruals have been copied to. */
  public MonthClosing movedTo(String otherTopicId, Map<Integer, Long> otherEnds) {
    return new MonthClosing(
        month, ts, otherTopicId, otherEnds, terms, reached, firms, bounds, paidShare, holds);
  }

  Map<String, HeldPay> heldPay() {
    return Objects.requireNonNullElse(holds, Map.of());
  }

  public long endOffset(int partition) {
    return endOffsets.getOrDefault(partition, 0L);
  }
}
