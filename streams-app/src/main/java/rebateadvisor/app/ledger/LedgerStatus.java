package rebateadvisor.app.ledger;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.alert.Alert;
import rebateadvisor.app.ledger.accrual.Tally;
import rebateadvisor.app.state.StoredJson;
import rebateadvisor.precompute.events.Timestamps;

/**
 * One book as the ledger sees it, for the dashboard: on {@code rebate.status} under {@link #key},
 * about once a second while it changes.
 *
 * @param eventTime how far the ledger has got
 * @param driftScore the strongest drift statistic as a share of its threshold
 * @param day the exchange's date at the newest accrual; null before any
 * @param makers each maker's sums over that day, before operators' corrections
 * @param waitingFor why it has stood still for some seconds, if it knows
 * @param accruedToNanos every accrual for the time before this has been written; null from an
 *     earlier release
 */
public record LedgerStatus(
    String book,
    String eventTime,
    double driftScore,
    @Nullable String day,
    Map<String, Tally> makers,
    @Nullable String waitingFor,
    @Nullable Long accruedToNanos,
    @Nullable List<Alert> alerts) {
  public LedgerStatus(
      String book,
      String eventTime,
      double driftScore,
      @Nullable String day,
      Map<String, Tally> makers,
      @Nullable String waitingFor,
      @Nullable Long accruedToNanos) {
    this(book, eventTime, driftScore, day, makers, waitingFor, accruedToNanos, null);
  }

  public static final StoredJson<LedgerStatus> FORMAT =
      StoredJson.of("ledger status", LedgerStatus.class);

  public long eventNanos() {
    return Timestamps.parse(eventTime);
  }

  public static String key(String book) {
    return "ledger|" + book;
  }
}
