package rebateadvisor.app.service;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.time.InstantSource;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.alert.AlertMetrics;
import rebateadvisor.app.config.LedgerSettings;
import rebateadvisor.app.config.ServiceConfig;
import rebateadvisor.app.gateway.session.DeadGatewayWatch;
import rebateadvisor.app.input.MarketArrivals;
import rebateadvisor.app.kafka.Cluster;
import rebateadvisor.app.kafka.TopicCatalog;
import rebateadvisor.app.kafka.TopicSafety;
import rebateadvisor.app.kafka.TopicSpec;
import rebateadvisor.app.web.ServiceView;
import rebateadvisor.app.web.view.BookView;
import rebateadvisor.app.web.view.ClusterView;

/**
 * One instance's own alerts, and the periodic checks that raise them. They end with the teardown.
 */
final class InstanceWatches {

  private final Cluster cluster;
  private final ServiceConfig config;
  private final ClusterView view;
  private final Teardown teardown;
  private final InstanceAlerts alerts;

  /** Starts the watches that need no stream. */
  InstanceWatches(
      String instance,
      Cluster cluster,
      ServiceConfig config,
      ClusterView view,
      MeterRegistry registry,
      AlertMetrics alertMetrics,
      Teardown teardown) {
    this.cluster = cluster;
    this.config = config;
    this.view = view;
    this.teardown = teardown;
    AlertSender sender = teardown.add(new AlertSender(cluster));
    alerts =
        teardown.add(
            new InstanceAlerts(
                instance,
                alert -> {
                  alertMetrics.count(alert);
                  // The topic may be what is blocked.
                  view.alerts().add(alert);
                  sender.send(alert);
                }));
    teardown.add(alertMetrics.watch(alerts::count)::run);
    view.whenCaughtUp(() -> alerts.clearLeftovers(view.alerts().standing()));
    List<TopicSpec> topics = new TopicCatalog(config.partitions(), config.kafka()).all();
    TopicWatch topicWatch = new TopicWatch(teardown.add(new TopicSafety(cluster, topics)), alerts);
    // Once now, so that the alert stands before the instance is ready.
    topicWatch.check();
    teardown.every(Duration.ofSeconds(10), "topic-watch", topicWatch::check);
    teardown.add(new DeadGatewayWatch(cluster));
    RejectWatch rejects =
        new RejectWatch(
            registry, config.alerts().rejectsPerMinute(), alerts, InstantSource.system());
    teardown.every(Duration.ofSeconds(1), "reject-watch", rejects::check);
  }

  InstanceAlerts alerts() {
    return alerts;
  }

  void notifyAlertmanagers(ServiceView service, String ownUrl, MeterRegistry registry) {
    List<AlertNotifier> notifiers =
        config.alerts().alertmanagers().stream()
            .map(
                url ->
                    new AlertNotifier(
                        url, Objects.toString(config.alerts().dashboardUrl(), ownUrl), service))
            .toList();
    notifiers.forEach(
        notifier -> teardown.every(Duration.ofSeconds(1), "alert-notifier", notifier::tell));
    Gauge.builder(
            "rebate.alertmanagers.failing",
            () -> notifiers.stream().filter(AlertNotifier::isFailing).count())
        .description("Alertmanagers that did not take the last notification")
        .register(registry);
  }

  void watchBudget(Supplier<LedgerSettings> inForce) {
    teardown.every(
        Duration.ofSeconds(5),
        "budget-watch",
        new BudgetWatch(cluster, view, inForce, alerts)::check);
  }

  /**
   * @param ledger null if it runs on other instances
   */
  void watchLedger(@Nullable StreamsRunner ledger, MarketArrivals arrivals) {
    LedgerDiagnosis diagnosis =
        new LedgerDiagnosis(
            cluster, () -> Optional.ofNullable(ledger).flatMap(StreamsRunner::trouble));
    LedgerWatch watch =
        new LedgerWatch(
            arrivals,
            book -> view.book(book).flatMap(BookView::ledger),
            () -> ledger != null && !ledger.running(),
            diagnosis::cause,
            alerts,
            config.alerts().ledgerStall(),
            InstantSource.system());
    teardown.every(Duration.ofSeconds(1), "ledger-watch", watch::check);
  }
}
