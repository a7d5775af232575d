package rebateadvisor.benchmarks.streaming;

import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.util.List;
import org.apache.kafka.streams.Topology;
import rebateadvisor.app.advice.stream.AdviceTopology;
import rebateadvisor.app.config.ServiceConfig;
import rebateadvisor.app.input.MarketArrivals;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.app.models.catalog.Catalog;
import rebateadvisor.app.models.catalog.Routes;
import rebateadvisor.app.models.catalog.ServedBook;

/** The service's advice stream, with its store, snapshots and metrics, but no ledger or drift. */
final class AdviceAlone extends BareStreams {
  /** The books' tables must stay open until this is closed. */
  AdviceAlone(Rig rig, List<ServedBook> books) {
    super(rig, AdviceTopology.APPLICATION_ID, topology(rig.config(), books));
  }

  private static Topology topology(ServiceConfig config, List<ServedBook> books) {
    Routes routes = new Routes();
    Catalog catalog = new Catalog();
    for (ServedBook served : books) {
      routes.add(served.book());
      catalog.install(served);
    }
    return AdviceTopology.build(
        routes,
        catalog,
        book -> null,
        new MarketArrivals(),
        config,
        new PrometheusMeterRegistry(PrometheusConfig.DEFAULT));
  }

  @Override
  public String outputTopic() {
    return Topics.ADVICE;
  }
}
