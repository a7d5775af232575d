package rebateadvisor.app.eventtime;

import static java.util.Objects.requireNonNull;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.EnumMap;
import java.util.Map;
import rebateadvisor.app.alert.Alert;
import rebateadvisor.app.alert.AlertMetrics;
import rebateadvisor.app.alert.Alerts;
import rebateadvisor.app.config.LedgerSettings;
import rebateadvisor.app.models.ModelEntry;

/**
 * Metrics of the books that this instance runs. Only books, which operators name, become labels.
 */
public final class BookMetrics {
  private final MeterRegistry registry;
  private final Counter late;
  private final Map<ModelEntry.Action, Counter> entries = new EnumMap<>(ModelEntry.Action.class);
  private final AlertMetrics alerts;

  public BookMetrics(MeterRegistry registry, AlertMetrics alerts) {
    this.alerts = alerts;
    this.registry = registry;
    late =
        Counter.builder("rebate.events.late")
            .description("Events that came after the grace period")
            .register(registry);
    for (ModelEntry.Action action : ModelEntry.Action.values()) {
      entries.put(
          action,
          Counter.builder("rebate.model.changes")
              .description("Entries written to rebate.models")
              .tag("action", action.label())
              .register(registry));
    }
  }

  void count(Alert alert) {
    alerts.count(alert);
  }

  void count(ModelEntry entry) {
    requireNonNull(entries.get(entry.action())).increment();
  }

  void late() {
    late.increment();
  }

  /** The book's own gauges. Its alerts count as active until they are closed. */
  BookGauges gauges(String book, Alerts standing, LedgerSettings settings) {

    return new BookGauges(registry, book, settings.budgetPerDay(), alerts.watch(standing::count));
  }
}
