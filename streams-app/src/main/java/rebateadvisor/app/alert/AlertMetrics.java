package rebateadvisor.app.alert;

import static java.util.Objects.requireNonNull;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.ToLongFunction;

/** Counts the alerts of this instance and of its books, by kind. Any thread may call it. */
public final class AlertMetrics {
  private final List<ToLongFunction<AlertKind>> sources = new CopyOnWriteArrayList<>();
  private final Map<AlertKind, Counter> raised = new EnumMap<>(AlertKind.class);

  public AlertMetrics(MeterRegistry registry) {
    for (AlertKind kind : AlertKind.values()) {
      Gauge.builder(
              "rebate.alerts.active",
              () -> sources.stream().mapToLong(source -> source.applyAsLong(kind)).sum())
          .description("Alerts that stand for this instance and its books")
          .tag("kind", kind.label())
          .register(registry);
      raised.put(
          kind,
          Counter.builder("rebate.alerts")
              .description("Alerts raised")
              .tag("kind", kind.label())
              .register(registry));
    }
  }

  public void count(Alert alert) {
    if (alert.state() == Alert.State.RAISED) {
      requireNonNull(raised.get(alert.kind())).increment();
    }
  }

  /** Adds these standing alerts to the active ones until the returned action is run. */
  public Runnable watch(ToLongFunction<AlertKind> standing) {
    sources.add(standing);
    return () -> sources.remove(standing);
  }
}
