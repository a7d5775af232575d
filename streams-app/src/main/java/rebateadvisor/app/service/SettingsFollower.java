package rebateadvisor.app.service;

import java.time.Instant;
import java.util.List;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import rebateadvisor.app.alert.AlertKind;
import rebateadvisor.app.config.ServiceConfig;
import rebateadvisor.app.kafka.EventSender;
import rebateadvisor.app.kafka.TopicCursor;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.app.ledger.terms.TermsEntry;
import rebateadvisor.app.ledger.terms.TermsLog;

/**
 * Keeps this instance on the newest settings in the log of terms, so that what a book pays, and
 * which makers a firm sees, does not depend on the instance. Any thread may read it.
 */
final class SettingsFollower {
  private static final Logger LOG = LoggerFactory.getLogger(SettingsFollower.class);

  private final ServiceConfig own;
  private final TermsLog log = new TermsLog();
  private volatile ServiceConfig inForce;

  SettingsFollower(ServiceConfig own) {
    this.own = own;
    inForce = own;
  }

  TermsLog log() {
    return log;
  }

  /** The same object until the settings change. */
  ServiceConfig inForce() {
    return inForce;
  }

  /**
   * Reads the log to its end, and then follows it. An instance of the ledger first publishes its
   * own settings, unless they are the newest.
   *
   * @param publisher this instance's name, if it runs the ledger
   */
  void start(
      TopicCursor cursor,
      EventSender sender,
      @Nullable String publisher,
      InstanceAlerts alerts,
      Consumer<Throwable> stopService) {
    Consumer<ConsumerRecord<String, byte[]>> add = record -> log.add(record.key(), record.value());
    cursor.readToEnd(add);
    TermsEntry.Publication newest = log.newest();
    if (publisher != null && (newest == null || !newest.settings().equals(own.paySettings()))) {
      TermsEntry entry =
          new TermsEntry.Publication(Instant.now().toString(), publisher, own.paySettings());
      sender.send(Topics.TERMS, TermsLog.keyOf(entry), TermsLog.write(entry));
      sender.flush();
      cursor.readToEnd(add);
    }
    takeNewest(alerts);
    cursor.follow(
        "terms-follower", add.andThen(record -> takeNewest(alerts)), caughtUp -> {}, stopService);
  }

  private void takeNewest(InstanceAlerts alerts) {
    TermsEntry.Publication newest = log.newest();
    if (newest == null || newest.settings().equals(inForce.paySettings())) {
      return;
    }
    alerts.clear(AlertKind.SETTINGS_DIFFER, "");
    List<String> keys = own.payKeysUnlike(newest.settings());
    if (!keys.isEmpty()) {
      String message =
          "The ledger goes by the settings that %s started with at %s, which differ from this instance's config in %s"
              .formatted(newest.by(), newest.ts(), String.join(", ", keys));
      LOG.warn("{}", message);
      alerts.raise(AlertKind.SETTINGS_DIFFER, "", message);
    }
    inForce = own.withPay(newest.settings());
  }
}
