package rebateadvisor.app.ledger.statement;

import java.math.BigDecimal;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.SortedMap;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.ledger.LedgerStatus;

/**
 * What each maker did and earned in each book over a period.
 *
 * @param zone the exchange's
 * @param minPresence null if there is no such obligation
 * @param ledgers by book, as they stood just before the accruals were read
 */
public record Statement(
    StatementPeriod period,
    ZoneId zone,
    @Nullable BigDecimal minPresence,
    List<MakerTotal> accounts,
    SortedMap<String, LedgerStatus> ledgers) {

  /**
   * The event time that the book's ledger had reached; null if it has not begun, or that is not
   * known.
   */
  public @Nullable String reached(String book) {
    LedgerStatus status = ledgers.get(book);
    return status == null || status.eventNanos() == 0
        ? null
        : local(Instant.EPOCH.plusNanos(status.eventNanos()));
  }

  /** ISO 8601, with the exchange's offset at that time. */
  public String local(Instant time) {
    return DateTimeFormatter.ISO_OFFSET_DATE_TIME.format(time.atZone(zone));
  }
}
