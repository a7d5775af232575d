package rebateadvisor.app.gateway.session;

import static java.util.Objects.requireNonNull;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.util.EnumMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import rebateadvisor.app.alert.Alert;
import rebateadvisor.app.alert.AlertMetrics;
import rebateadvisor.app.gateway.DropCopy;

/** One session's meters. */
final class SessionMetrics {
  private final MeterRegistry registry;
  private final AlertMetrics alerts;
  private final String session;
  private final Map<DropCopy.Effect, Counter> messages = new EnumMap<>(DropCopy.Effect.class);
  private final Timer commits;
  private long nextWarningNanos = System.nanoTime();

  SessionMetrics(MeterRegistry registry, AlertMetrics alerts, String session) {
    this.registry = registry;
    this.alerts = alerts;
    this.session = session;
    for (DropCopy.Effect effect : DropCopy.Effect.values()) {
      messages.put(
          effect,
          Counter.builder("rebate.fix.messages")
              .description("Application messages received")
              .tags("session", session, "effect", effect.label())
              .register(registry));
    }
    commits =
        Timer.builder("rebate.fix.commit")
            .description("Time to commit to Kafka")
            .tag("session", session)
            .register(registry);
  }

  void watch(GatewaySession watched) {
    gauge(
        "rebate.fix.session.up",
        "1 while messages come in sequence",
        () -> watched.inSequence() ? 1 : 0);
    gauge(
        "rebate.fix.resting.orders",
        "Orders and sides of quotes known to rest",
        watched::restingOrders);
    gauge("rebate.fix.next.sequence", "The MsgSeqNum expected next", watched::nextIn);
    alerts.watch(kind -> watched.stands(kind) ? 1 : 0);
  }

  private void gauge(String name, String description, Supplier<Number> value) {
    Gauge.builder(name, value).description(description).tag("session", session).register(registry);
  }

  void count(DropCopy.Effect effect) {
    requireNonNull(messages.get(effect)).increment();
  }

  /** True at most once a minute, when the reject is worth a line in the log. */
  boolean countRejected() {
    count(DropCopy.Effect.REJECTED);
    boolean due = System.nanoTime() - nextWarningNanos >= 0;
    if (due) {
      nextWarningNanos = System.nanoTime() + TimeUnit.MINUTES.toNanos(1);
    }
    return due;
  }

  void count(Alert alert) {
    alerts.count(alert);
  }

  void timeCommit(Runnable commit) {
    commits.record(commit);
  }
}
