package rebateadvisor.app.service;

import java.util.List;
import java.util.stream.Collectors;
import org.apache.kafka.common.KafkaException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import rebateadvisor.app.alert.AlertKind;
import rebateadvisor.app.kafka.TopicSafety;
import rebateadvisor.app.kafka.TopicSafety.Hazard;

/**
 * Keeps the alert {@code topic_unsafe} standing while any topic can lose records, and logs each
 * cause once with the command that mends it. The service's timer calls it.
 */
final class TopicWatch {
  private static final Logger LOG = LoggerFactory.getLogger(TopicWatch.class);

  private static final String NO_BOOK = "";

  private final TopicSafety safety;
  private final InstanceAlerts alerts;

  private List<Hazard> known = List.of();
  private boolean failing;

  TopicWatch(TopicSafety safety, InstanceAlerts alerts) {
    this.safety = safety;
    this.alerts = alerts;
  }

  void check() {
    try {
      report(safety.hazards());
      failing = false;
    } catch (KafkaException e) {
      if (!failing && !Thread.currentThread().isInterrupted()) {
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
}
