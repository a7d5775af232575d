package rebateadvisor.app.service;

import static java.util.Objects.requireNonNull;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.Map;
import java.util.TreeMap;
import rebateadvisor.app.advice.stream.AdviceTopology;
import rebateadvisor.app.alert.AlertKind;
import rebateadvisor.app.kafka.Topics;

/**
 * Raises {@code rejects_rising} when this instance has rejected enough records in the last minute
 * of the wall clock. It clears below half as many, so that a rate near the threshold does not flap.
 */
final class RejectWatch {

  private static final Duration WINDOW = Duration.ofMinutes(1);
  private static final String NO_BOOK = "";

  private record Sample(Instant at, Map<String, Long> totalByReason) {}

  private final MeterRegistry registry;
  private final int perMinute;
  private final InstanceAlerts alerts;
  private final InstantSource clock;
  private final Deque<Sample> window = new ArrayDeque<>();
  private Map<String, Long> beforeWindow = Map.of();

  RejectWatch(MeterRegistry registry, int perMinute, InstanceAlerts alerts, InstantSource clock) {
    this.registry = registry;
    this.perMinute = perMinute;
    this.alerts = alerts;
    this.clock = clock;
  }

  void check() {
    Map<String, Long> recent = lastMinuteByReason();
    long rejects = recent.values().stream().mapToLong(Long::longValue).sum();
    if (rejects >= perMinute) {
      Map.Entry<String, Long> commonest =
          Collections.max(recent.entrySet(), Map.Entry.comparingByValue());
      String message =
          "Records rejected in the last minute: %s. The commonest reason is %s (%s); %s has them all"
              .formatted(rejects, commonest.getKey(), commonest.getValue(), Topics.REJECTS);
      alerts.raise(AlertKind.REJECTS_RISING, NO_BOOK, message);
    } else if (2 * rejects < perMinute) {
      alerts.clear(AlertKind.REJECTS_RISING, NO_BOOK);
    }
  }

  private Map<String, Long> lastMinuteByReason() {
    Map<String, Long> totals = new TreeMap<>();
    for (Counter counter : registry.find(AdviceTopology.REJECTS_METRIC).counters()) {
      totals.put(requireNonNull(counter.getId().getTag("reason")), (long) counter.count());
    }
    Instant now = clock.instant();
    window.addLast(new Sample(now, Map.copyOf(totals)));
    while (!window.getFirst().at.isAfter(now.minus(WINDOW))) {
      beforeWindow = window.removeFirst().totalByReason;
    }
    totals.replaceAll((reason, total) -> total - beforeWindow.getOrDefault(reason, 0L));
    return totals;
  }
}
