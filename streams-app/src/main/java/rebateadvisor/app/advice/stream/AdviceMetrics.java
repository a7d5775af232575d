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
import rebateadvisor.precompute.events.RejectReason;
import rebateadvisor.solver.market.Event;

/** What the advice topology counts. Every label comes from a fixed set, never from input. */
final class AdviceMetrics {
  private final Map<Class<?>, Counter> events = new HashMap<>();
  private final Map<RejectReason, Counter> rejects = new EnumMap<>(RejectReason.class);
  private final Map<Advice.Status, Counter> advice = new EnumMap<>(Advice.Status.class);
  private final Counter skipped;
  private final Counter superseded;
  private final Timer latency;

  AdviceMetrics(MeterRegistry registry) {
    Map.<Class<?>, String>ofEntries(
            Map.entry(Event.Quote.class, "quote"),
            Map.entry(Event.Trade.class, "trade"),
            Map.entry(Event.Greeks.class, "greeks"),
            Map.entry(Event.Status.class, "status"),
            Map.entry(Event.Underlying.class, "underlying"),
            Map.entry(Event.Listing.class, "listing"),
            Map.entry(Event.Bust.class, "bust"),
            Map.entry(Event.CancelAll.class, "cancel_all"),
            Map.entry(Event.Position.class, "position"),
            Map.entry(Event.MakerQuote.class, "maker_quote"),
            Map.entry(Event.Fill.class, "fill"))
        .forEach(
            (kind, type) ->
                events.put(
                    kind,
                    Counter.builder("rebate.events")
                        .description("Input events accepted")
                        .tag("type", type)
                        .register(registry)));
    for (RejectReason reason : RejectReason.values()) {
      rejects.put(
          reason,
          Counter.builder(AdviceTopology.REJECTS_METRIC)
              .description("Input records rejected")
              .tag("reason", reason.label())
              .register(registry));
    }
    for (Advice.Status status : Advice.Status.values()) {
      advice.put(
          status,
          Counter.builder("rebate.advice")
              .description("Advice records written")
              .tag("status", status.label())
              .register(registry));
    }
    skipped =
        Counter.builder("rebate.events.skipped")
            .description("Events about a symbol in no book")
            .register(registry);
    superseded =
        Counter.builder("rebate.events.superseded")
            .description("Events that advice ignored because a newer one stood")
            .register(registry);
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

  void accepted(Event event) {
    requireNonNull(events.get(event.getClass())).increment();
  }

  void rejected(RejectReason reason) {
    requireNonNull(rejects.get(reason)).increment();
  }

  void skipped() {
    skipped.increment();
  }

  void superseded() {
    superseded.increment();
  }

  void advised(Advice.Status status) {
    requireNonNull(advice.get(status)).increment();
  }

  void answeredAfter(long millis) {
    latency.record(Math.max(0, millis), TimeUnit.MILLISECONDS);
  }
}
