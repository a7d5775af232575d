package rebateadvisor.app.ledger.statement;

import java.math.BigDecimal;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What each maker did and earned in each book over a period.
 *
 * @param zone the exchange's
 * @param minPresence null if there is no such obligation
 */
public record Statement(
    StatementPeriod period,
    ZoneId zone,
    @Nullable BigDecimal minPresence,
    List<MakerTotal> accounts) {
  /** ISO 8601, with the exchange's offset at that time. */
  public String local(Instant time) {
    return DateTimeFormatter.ISO_OFFSET_DATE_TIME.format(time.atZone(zone));
  }
}
