package rebateadvisor.app.books;

import static java.util.Objects.requireNonNull;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.EnumMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.accrual.Accrual;
import rebateadvisor.app.accrual.LedgerStatus;
import rebateadvisor.app.alert.Alert;
import rebateadvisor.app.alert.AlertKind;
import rebateadvisor.app.alert.Alerts;
import rebateadvisor.app.config.LedgerSettings;
import rebateadvisor.app.models.ModelEntry;

/**
 * Metrics of the books that this instance runs. Only books, which operators name, become labels.
 */
public final class BookMetrics {
  private final MeterRegistry registry;
  private final Counter late;
  private final Set<Alerts> alertsOfBooks = ConcurrentHashMap.newKeySet();
  private final Map<ModelEntry.Action, Counter> entries = new EnumMap<>(ModelEntry.Action.class);
  private final Map<AlertKind, Counter> alerts = new EnumMap<>(AlertKind.class);

  public BookMetrics(MeterRegistry registry) {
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
    for (AlertKind kind : AlertKind.values()) {
      Gauge.builder(
              "rebate.alerts.active",
              () -> alertsOfBooks.stream().mapToLong(book -> book.count(kind)).sum())
          .description("Alerts that stand for this instance's books")
          .tag("kind", kind.label())
          .register(registry);
      alerts.put(
          kind,
          Counter.builder("rebate.alerts")
              .description("Alerts raised")
              .tag("kind", kind.label())
              .register(registry));
    }
  }

  /** The same outputs, counted. */
  Outputs counting(Outputs outputs) {
    return new Outputs() {
      @Override
      public void alert(Alert alert) {
        if (alert.state() == Alert.State.RAISED) {
          requireNonNull(alerts.get(alert.kind())).increment();
        }
        outputs.alert(alert);
      }

      @Override
      public void model(ModelEntry entry) {
        requireNonNull(entries.get(entry.action())).increment();
        outputs.model(entry);
      }

      @Override
      public void accrual(Accrual accrual) {
        outputs.accrual(accrual);
      }

      @Override
      public void status(String book, @Nullable LedgerStatus status) {
        outputs.status(book, status);
      }
    };
  }

  void late() {
    late.increment();
  }

  /** The book's own gauges. Its alerts count as active until they are closed. */
  BookGauges gauges(String book, Alerts standing, LedgerSettings settings) {
    alertsOfBooks.add(standing);
    return new BookGauges(
        registry, book, settings.budgetPerDay(), () -> alertsOfBooks.remove(standing));
  }
}
