package rebateadvisor.app.service;

import java.time.Instant;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import rebateadvisor.app.alert.AlertKind;
import rebateadvisor.app.config.ServiceConfig;
import rebateadvisor.app.config.SharedSettings;

/**
 * Keeps this instance's ledger on the cluster's newest {@link SharedSettings}, so that what a book
 * pays does not depend on which instance has it. The service's timer calls it; any thread may read
 * it.
 */
final class SettingsFollower {
  private static final Logger LOG = LoggerFactory.getLogger(SettingsFollower.class);

  private final ServiceConfig own;
  private final Supplier<@Nullable SharedSettings> cluster;
  private final InstanceAlerts alerts;
  private SharedSettings newest;
  private volatile ServiceConfig inForce;

  /** {@code brought} are this instance's own settings, as it has published them, if it has. */
  SettingsFollower(
      ServiceConfig own,
      SharedSettings brought,
      Supplier<@Nullable SharedSettings> cluster,
      InstanceAlerts alerts) {
    this.own = own;
    this.cluster = cluster;
    this.alerts = alerts;
    newest = brought;
    inForce = own;
  }

  /** The same object until the settings change. */
  ServiceConfig inForce() {
    return inForce;
  }

  void check() {
    newest = newest.orNewer(cluster.get());
    if (newest.settings().equals(inForce.paySettings())) {
      return;
    }
    alerts.clear(AlertKind.SETTINGS_DIFFER, "");
    if (!newest.settings().equals(own.paySettings())) {
      String message =
          "The ledger goes by the settings that %s started with at %s, which are not those in this instance's config"
              .formatted(newest.instance(), Instant.ofEpochMilli(newest.writtenMillis()));
      LOG.warn("{}", message);
      alerts.raise(AlertKind.SETTINGS_DIFFER, "", message);
    }
    inForce = own.withPay(newest.settings());
  }
}
