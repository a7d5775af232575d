package rebateadvisor.app.service;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.core.instrument.binder.system.UptimeMetrics;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.io.IOException;
import java.nio.file.Path;
import java.time.InstantSource;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.streams.Topology;
import org.rocksdb.NativeLibraryLoader;
import rebateadvisor.app.advice.stream.AdviceTopology;
import rebateadvisor.app.alert.AlertMetrics;
import rebateadvisor.app.config.ServiceConfig;
import rebateadvisor.app.eventtime.BookContext;
import rebateadvisor.app.eventtime.BookMetrics;
import rebateadvisor.app.eventtime.stream.InputEnds;
import rebateadvisor.app.eventtime.stream.LedgerTopology;
import rebateadvisor.app.kafka.Cluster;
import rebateadvisor.app.kafka.EmbeddedKafka;
import rebateadvisor.app.kafka.EventSender;
import rebateadvisor.app.kafka.Reachability;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.app.models.ChangeSource;
import rebateadvisor.app.models.ModelCommand;
import rebateadvisor.app.models.ModelEvaluator;
import rebateadvisor.app.models.SolverPool;
import rebateadvisor.app.models.catalog.Catalog;
import rebateadvisor.app.models.catalog.Routes;
import rebateadvisor.app.models.catalog.TableCache;
import rebateadvisor.app.models.topic.ModelTopics;
import rebateadvisor.app.web.HttpAccess;
import rebateadvisor.app.web.WebServer;
import rebateadvisor.app.web.view.ClusterView;
import rebateadvisor.app.web.view.ViewFollower;
import rebateadvisor.solver.model.InvalidInputException;
import rebateadvisor.solver.model.Model;

/**
 * One running instance of the service. It starts the parts in order (tables, HTTP, Kafka, the
 * followers of topics, then the ledger and advice streams) and stops them in reverse. The {@code
 * serve} and {@code demo} commands start and close it on their main thread; HTTP threads ask it
 * whether it is ready.
 */
public final class Service implements AutoCloseable {
  private final Teardown teardown;
  private final CompletableFuture<Throwable> failure = new CompletableFuture<>();
  private final PrometheusMeterRegistry registry =
      new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
  private final AlertMetrics alertMetrics = new AlertMetrics(registry);
  private final Routes routes = new Routes();
  private final Catalog catalog;
  private final Cluster cluster;
  private final WebServer web;
  private final Reachability reachability;
  private final TableInstaller installer;
  private final StreamsRunner advice;
  private volatile boolean started;

  /** Where Kafka is. */
  public sealed interface Broker {
    /** A cluster that already runs. */
    record External(String bootstrap) implements Broker {}

    /** A broker in this process; port 0 takes any free port. */
    record Embedded(int port) implements Broker {}
  }

  /** Starts with HTTP on 127.0.0.1, without a token. */
  public static Service start(
      List<Path> tables, Broker broker, int httpPort, StateDirectory state, ServiceConfig config)
      throws IOException {
    return start(tables, broker, HttpAccess.loopback(httpPort), state, config);
  }

  /** Starts everything, or nothing. */
  public static Service start(
      List<Path> tables, Broker broker, HttpAccess http, StateDirectory state, ServiceConfig config)
      throws IOException {
    Teardown teardown = new Teardown();
    try {
      return new Service(tables, broker, http, state, config, teardown);
    } catch (IOException | RuntimeException e) {
      teardown.close();
      throw e;
    }
  }

  private Service(
      List<Path> tables,
      Broker broker,
      HttpAccess http,
      StateDirectory state,
      ServiceConfig config,
      Teardown teardown)
      throws IOException {
    this.teardown = teardown;
    catalog = teardown.add(new Catalog());
    TableCache cache = new TableCache(state.tables(), state.scratch(), catalog);
    List<Model> given = openAll(tables, cache);
    new JvmMemoryMetrics().bindTo(registry);
    new UptimeMetrics().bindTo(registry);
    Gauge.builder("rebate.ready", () -> notReadyBecause().isEmpty() ? 1 : 0)
        .description("1 while this instance advises, else 0")
        .register(registry);
    ClusterView view = new ClusterView();
    web = teardown.add(new WebServer(http, this::notReadyBecause, registry, view, catalog));

    String bootstrap =
        broker instanceof Broker.Embedded embedded
            ? teardown.add(EmbeddedKafka.start(embedded.port(), state.kafka())).bootstrap()
            : ((Broker.External) broker).bootstrap();
    cluster = new Cluster(bootstrap, config.kafka());
    Topics.ensure(cluster, Topics.ALL, config.partitions());
    reachability = teardown.add(new Reachability(cluster));

    teardown.add(ViewFollower.start(cluster, view));
    EventSender sender = teardown.add(new EventSender(cluster));
    InstanceAlerts alerts = startInstanceAlerts(config);
    installer = teardown.add(new TableInstaller(catalog, cache, alerts));
    for (Model model :
        teardown
            .add(new ModelFollower(cluster, routes, installer, registry, failure::complete))
            .start(given)) {
      sender.send(
          ModelTopics.COMMANDS,
          ModelCommand.serve(
              model, ChangeSource.COMMAND_LINE, "Given to serve with --tables", null));
    }
    sender.flush();

    startLedger(cache, state, config);
    advice =
        run(
            "advice",
            AdviceTopology.build(routes, catalog, view::admission, config, registry),
            AdviceTopology.defaults(),
            state);
    started = true;
  }

  /** Checks the command line's tables before anything else starts, and gives their models. */
  private static List<Model> openAll(List<Path> directories, TableCache cache) {
    Routes together = new Routes();
    Map<String, Model> byBook = new LinkedHashMap<>();
    for (Path directory : directories) {
      Model model = cache.adopt(directory);
      if (byBook.put(model.book().name(), model) != null) {
        throw new InvalidInputException(
            "each --tables must be of a different book, but "
                + directory
                + " is the second of "
                + model.book().name());
      }
      together.add(model.book());
    }
    return List.copyOf(byBook.values());
  }

  @SuppressWarnings("FutureReturnValueIgnored") // Closing the timer ends the task.
  private InstanceAlerts startInstanceAlerts(ServiceConfig config) {
    AlertSender sender = teardown.add(new AlertSender(cluster));
    InstanceAlerts alerts =
        teardown.add(
            new InstanceAlerts(
                InstanceAlerts.nameOf(web.port()),
                alert -> {
                  alertMetrics.count(alert);
                  sender.send(alert);
                }));
    teardown.add(alertMetrics.watch(alerts::count)::run);
    alerts.clearLeftovers(cluster);
    RejectWatch rejects =
        new RejectWatch(
            registry, config.alerts().rejectsPerMinute(), alerts, InstantSource.system());
    ScheduledExecutorService timer =
        Executors.newSingleThreadScheduledExecutor(task -> new Thread(task, "reject-watch"));
    teardown.add(timer::shutdownNow);
    timer.scheduleWithFixedDelay(
        rejects::check, 0, RejectWatch.CHECK_EVERY.toMillis(), TimeUnit.MILLISECONDS);
    return alerts;
  }

  private void startLedger(TableCache cache, StateDirectory state, ServiceConfig config)
      throws IOException {
    // Left to itself RocksDB unpacks into the temporary directory, and each killed process leaves a
    // copy there.
    NativeLibraryLoader.getInstance().loadLibrary(state.scratch().toString());
    ModelEvaluator evaluator =
        new ModelEvaluator(
            cache, routes, config.drift(), Topics.maxRecordBytes(cluster, Topics.MODELS));
    SolverPool pool = teardown.add(new SolverPool(config.models(), registry));
    InputEnds ends = teardown.add(new InputEnds(cluster, LedgerTopology.APPLICATION_ID));
    BookContext context =
        new BookContext(
            config,
            catalog,
            cache,
            evaluator,
            pool,
            new BookMetrics(registry, alertMetrics),
            InstantSource.system());
    run(
        "ledger",
        LedgerTopology.build(routes, ends::latest, context),
        LedgerTopology.defaults(),
        state);
  }

  private StreamsRunner run(
      String name, Topology topology, Map<String, Object> defaults, StateDirectory state) {
    return teardown.add(
        new StreamsRunner(
            name,
            cluster.streams(topology, StreamsRunner.settings(defaults, state)),
            registry,
            failure));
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
    if (installer.building()) {
      return Optional.of("building tables");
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
