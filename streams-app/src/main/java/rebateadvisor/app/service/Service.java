package rebateadvisor.app.service;

import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.core.instrument.binder.system.UptimeMetrics;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.streams.KafkaStreams;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import rebateadvisor.app.broker.Cluster;
import rebateadvisor.app.broker.EmbeddedKafka;
import rebateadvisor.app.broker.Reachability;
import rebateadvisor.app.broker.Topics;
import rebateadvisor.app.catalog.Catalog;
import rebateadvisor.app.catalog.ServedBook;
import rebateadvisor.app.config.ServiceConfig;
import rebateadvisor.app.topology.AdviceTopology;
import rebateadvisor.app.web.WebServer;
import rebateadvisor.precompute.tables.Tables;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.InvalidInputException;

/** One running instance: tables, topics, the stream and HTTP. */
public final class Service implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Service.class);

  private final Teardown teardown;
  private final CompletableFuture<Throwable> failure = new CompletableFuture<>();
  private final Catalog catalog;
  private final Cluster cluster;
  private final WebServer web;
  private final Reachability reachability;
  private final StreamsRunner advice;
  private volatile boolean started;

  /** Where Kafka is. */
  public sealed interface Broker {
    /** A cluster that already runs. */
    record External(String bootstrap) implements Broker {}

    /** A broker in this process; port 0 takes any free port. */
    record Embedded(int port) implements Broker {}
  }

  /** Starts everything, or nothing. */
  public static Service start(
      List<Path> tables, Broker broker, int httpPort, StateDirectory state, ServiceConfig config)
      throws IOException {
    Teardown teardown = new Teardown();
    try {
      return new Service(tables, broker, httpPort, state, config, teardown);
    } catch (IOException | RuntimeException e) {
      teardown.close();
      throw e;
    }
  }

  private Service(
      List<Path> tables,
      Broker broker,
      int httpPort,
      StateDirectory state,
      ServiceConfig config,
      Teardown teardown)
      throws IOException {
    this.teardown = teardown;
    catalog = teardown.add(new Catalog());
    for (Path directory : tables) {
      install(Tables.open(directory, state.scratch()), directory);
    }
    PrometheusMeterRegistry registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
    new JvmMemoryMetrics().bindTo(registry);
    new UptimeMetrics().bindTo(registry);
    web = teardown.add(new WebServer(httpPort, this::notReadyBecause, registry));

    String bootstrap =
        broker instanceof Broker.Embedded embedded
            ? teardown.add(EmbeddedKafka.start(embedded.port(), state.kafka())).bootstrap()
            : ((Broker.External) broker).bootstrap();
    cluster = new Cluster(bootstrap, config.kafka());
    Topics.ensure(cluster, Topics.ALL, config.partitions());
    reachability = teardown.add(new Reachability(cluster));
    KafkaStreams streams =
        cluster.streams(
            AdviceTopology.build(catalog, config, registry),
            StreamsRunner.settings(AdviceTopology.defaults(), state));
    advice = teardown.add(new StreamsRunner("advice", streams, registry, failure));
    started = true;
  }

  private void install(Tables tables, Path directory) {
    Book book = tables.model().book();
    if (catalog.current(book.name()) != null) {
      tables.close();
      throw new InvalidInputException(
          "each --tables must be of a different book, but "
              + directory
              + " is the second of "
              + book.name());
    }
    catalog.install(new ServedBook(tables));
    LOG.info("Book {}: model {}, {} options", book.name(), tables.version(), book.options().size());
    tables.summary().warnings().forEach(warning -> LOG.warn("Book {}: {}", book.name(), warning));
  }

  public Cluster cluster() {
    return cluster;
  }

  public Catalog catalog() {
    return catalog;
  }

  public int httpPort() {
    return web.port();
  }

  /** Throws the cause if the service has stopped by itself. */
  public void throwIfFailed() {
    if (failure.isDone()) {
      throw new KafkaException("the service cannot go on", failure.join());
    }
  }

  /** Empty while advising. */
  public Optional<String> notReadyBecause() {
    if (!started) {
      return Optional.of("starting or stopping");
    }
    if (!reachability.reachable()) {
      return Optional.of("Kafka does not answer");
    }
    return advice.running()
        ? Optional.empty()
        : Optional.of("taking over books and restoring their state");
  }

  @Override
  public void close() {
    started = false;
    teardown.close();
  }
}
