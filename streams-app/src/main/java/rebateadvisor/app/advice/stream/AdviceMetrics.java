package rebateadvisor.app.advice.stream;

import static java.util.Objects.requireNonNull;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.LongStream;
import rebateadvisor.app.advice.Advice;
import rebateadvisor.precompute.events.EventJson;
import rebateadvisor.precompute.events.RejectReason;
import rebateadvisor.solver.market.Event;

/** What the advice topology counts. Every label comes from a fixed set, never from input. */
final class AdviceMetrics {
  final Counter skipped;
  final Counter superseded;
  private final MeterRegistry registry;
  private final Map<Class<?>, Counter> events = new HashMap<>();
  private final Map<RejectReason, Counter> rejects = new EnumMap<>(RejectReason.class);
  private final Map<Advice.Status, Counter> advice = new EnumMap<>(Advice.Status.class);
  private final Timer latency;

  AdviceMetrics(MeterRegistry registry) {
    this.registry = registry;
    EventJson.TYPES.forEach(
        (kind, type) ->
            events.put(kind, counter("rebate.events", "Input events accepted", "type", type)));
    for (RejectReason reason : RejectReason.values()) {
      rejects.put(
          reason,
          counter(
              AdviceTopology.REJECTS_METRIC, "Input records rejected", "reason", reason.label()));
    }
    for (Advice.Status status : Advice.Status.values()) {
      advice.put(
          status, counter("rebate.advice", "Advice records written", "status", status.label()));
    }
    skipped = counter("rebate.events.skipped", "Events about a symbol in no book");
    superseded =
        counter("rebate.events.superseded", "Events that advice ignored because a newer one stood");
    latency =
        Timer.builder("rebate.advice.latency")
            .description(
                "From an input record's Kafka timestamp until its advice is handed to the producer")
            .serviceLevelObjectives(
                LongStream.of(2, 5, 10, 25, 50, 100, 250, 1_000, 5_000, 30_000)
                    .mapToObj(Duration::ofMillis)
                    .toArray(Duration[]::new))
            .register(registry);
  }

  private Counter counter(String name, String description, String... tags) {
    return Counter.builder(name).description(description).tags(tags).register(registry);
  }

  void accepted(Event event) {
    requireNonNull(events.get(event.getClass())).increment();
  }

  void rejected(RejectReason reason) {
    requireNonNull(rejects.get(reason)).increment();
  }

  void advised(Advice.Status status) {
    requireNonNull(advice.get(status)).increment();
  }

  void answeredAfter(long millis) {
    latency.record(Math.max(0, millis), TimeUnit.MILLISECONDS);
  }
}
