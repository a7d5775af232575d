package rebateadvisor.app.ledger;

import java.util.Map;
import java.util.NavigableMap;
import java.util.function.Supplier;
import rebateadvisor.app.config.ServiceConfig;
import rebateadvisor.app.ledger.terms.Exclusions;

/**
 * The terms that one book's {@link Accounting} goes by.
 *
 * @param config for alerts, which decide no money
 * @param settings by the time from which they hold; the first also holds before its time
 * @param exclusions as they stand when accruals are written
 */
public record AccountingTerms(
    ServiceConfig config,
    NavigableMap<Long, ServiceConfig> settings,
    TablesTimeline timeline,
    Supplier<Exclusions> exclusions) {
  public ServiceConfig settingsAt(long tsNanos) {
    Map.Entry<Long, ServiceConfig> period = settings.floorEntry(tsNanos);
    return (period == null ? settings.firstEntry() : period).getValue();
  }
}
