package rebateadvisor.app.service;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.apache.kafka.common.KafkaException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import rebateadvisor.app.alert.AlertKind;
import rebateadvisor.app.config.ServiceConfig;
import rebateadvisor.app.kafka.Cluster;
import rebateadvisor.app.kafka.TopicCatalog;
import rebateadvisor.app.kafka.TopicSafety;
import rebateadvisor.app.kafka.TopicSafety.Hazard;

/**
 * Keeps the alert {@code topic_unsafe} standing while any topic can lose records, and logs each
 * cause once with the command that mends it. It checks when it is made, and then on its own thread.
 */
final class TopicWatch implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(TopicWatch.class);
  private static final Duration CHECK_EVERY = Duration.ofSeconds(10);
  private static final Duration CLOSE_TIMEOUT = Duration.ofSeconds(1);
  private static final String NO_BOOK = "";

  private final TopicSafety safety;
  private final InstanceAlerts alerts;
  private final ScheduledExecutorService timer =
      Executors.newSingleThreadScheduledExecutor(task -> new Thread(task, "topic-watch"));
  private List<Hazard> known = List.of();
  private boolean failing;

  @SuppressWarnings("FutureReturnValueIgnored") // The check handles its own failures.
  TopicWatch(Cluster cluster, ServiceConfig config, InstanceAlerts alerts) {
    this.alerts = alerts;
    safety = new TopicSafety(cluster, new TopicCatalog(config.partitions(), config.kafka()).all());
    check();
    timer.scheduleWithFixedDelay(
        this::check, CHECK_EVERY.toMillis(), CHECK_EVERY.toMillis(), TimeUnit.MILLISECONDS);
  }

  private void check() {
    try {
      report(safety.hazards());
      failing = false;
    } catch (KafkaException e) {
      if (!failing && !timer.isShutdown()) {
        LOG.warn("Cannot check the topics' settings; retrying: {}", e.getMessage());
      }
      failing = true;
    }
  }

  private void report(List<Hazard> hazards) {
    if (hazards.equals(known)) {
      return;
    }
    for (Hazard hazard : hazards) {
      if (!known.contains(hazard)) {
        LOG.warn(
            "{} can lose records: {}. To mend it: {}",
            hazard.topic(),
            hazard.cause(),
            hazard.command());
      }
    }
    known = hazards;
    // A standing alert keeps its first message, so other hazards need a new one.
    alerts.clear(AlertKind.TOPIC_UNSAFE, NO_BOOK);
    if (hazards.isEmpty()) {
      LOG.info("The topics are mended");
      return;
    }
    String causes =
        hazards.stream()
            .map(hazard -> hazard.topic() + " (" + hazard.cause() + ")")
            .collect(Collectors.joining(", "));
    alerts.raise(
        AlertKind.TOPIC_UNSAFE,
        NO_BOOK,
        "Records can be lost from " + causes + ". The instance's log says how to mend each.");
  }

  @Override
  public void close() throws InterruptedException {
    timer.shutdownNow();
    safety.close();
    // A check that ended later could raise an alert that nothing clears.
    timer.awaitTermination(CLOSE_TIMEOUT.toMillis(), TimeUnit.MILLISECONDS);
  }
}
