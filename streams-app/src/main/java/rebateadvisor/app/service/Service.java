package rebateadvisor.app.service;

import static java.util.Objects.requireNonNull;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.core.instrument.binder.system.UptimeMetrics;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.streams.Topology;
import org.jspecify.annotations.Nullable;
import org.rocksdb.NativeLibraryLoader;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import rebateadvisor.app.advice.stream.AdviceTopology;
import rebateadvisor.app.alert.AlertMetrics;
import rebateadvisor.app.alert.topic.AlertTopic;
import rebateadvisor.app.broker.EmbeddedKafka;
import rebateadvisor.app.config.ServiceConfig;
import rebateadvisor.app.eventtime.BookContext;
import rebateadvisor.app.eventtime.BookMetrics;
import rebateadvisor.app.eventtime.stream.InputEnds;
import rebateadvisor.app.eventtime.stream.LedgerTopology;
import rebateadvisor.app.input.MarketArrivals;
import rebateadvisor.app.kafka.Cluster;
import rebateadvisor.app.kafka.EventSender;
import rebateadvisor.app.kafka.KafkaTopicStore;
import rebateadvisor.app.kafka.Reachability;
import rebateadvisor.app.kafka.TopicCursor;
import rebateadvisor.app.kafka.TopicSetup;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.app.ledger.cases.Cases;
import rebateadvisor.app.ledger.statement.AccrualIndexer;
import rebateadvisor.app.ledger.terms.TermsEntry;
import rebateadvisor.app.ledger.topic.Archive;
import rebateadvisor.app.ledger.topic.LedgerTopics;
import rebateadvisor.app.models.ChangeSource;
import rebateadvisor.app.models.ModelCommand;
import rebateadvisor.app.models.ModelEvaluator;
import rebateadvisor.app.models.SolverPool;
import rebateadvisor.app.models.catalog.Catalog;
import rebateadvisor.app.models.catalog.PaySchedule;
import rebateadvisor.app.models.catalog.Routes;
import rebateadvisor.app.models.catalog.ServedBook;
import rebateadvisor.app.models.catalog.TableCache;
import rebateadvisor.app.models.topic.ModelTopics;
import rebateadvisor.app.web.FirmAccess;
import rebateadvisor.app.web.HttpAccess;
import rebateadvisor.app.web.PastAnswers;
import rebateadvisor.app.web.ServiceView;
import rebateadvisor.app.web.WebServer;
import rebateadvisor.app.web.view.ClusterView;
import rebateadvisor.solver.model.InvalidInputException;
import rebateadvisor.solver.model.Model;

/**
 * One running instance of the service. It starts the parts in order (tables, HTTP, Kafka, the
 * followers of topics, then the ledger and advice streams) and stops them in reverse. The {@code
 * serve} and {@code demo} commands start and close it on their main thread; HTTP threads ask it
 * whether it is ready.
 */
public final class Service implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Service.class);
  private static final Duration FOLLOW_ASSIGNMENT_EVERY = Duration.ofMillis(200);

  private final Teardown teardown;
  private final CompletableFuture<Throwable> failure = new CompletableFuture<>();
  private final PrometheusMeterRegistry registry =
      new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
  private final AlertMetrics alertMetrics = new AlertMetrics(registry);
  private final Routes routes = new Routes();
  private final Catalog catalog;
  private final Cluster cluster;
  private final WebServer web;
  private final Cases cases;
  private final CaseFiler filer;
  private final KafkaTopicStore appender;
  private final Reachability reachability;
  private final TableInstaller installer;
  private final ClusterView view = new ClusterView();
  private final MarketArrivals arrivals = new MarketArrivals();
  private final List<StreamsRunner> runners = new ArrayList<>();

  /** The stream that readiness goes by: advice, if this instance has it. */
  private final StreamsRunner main;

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
    return start(tables, broker, HttpAccess.loopback(httpPort), state, config, Role.ALL);
  }

  /** Starts everything, or nothing. */
  public static Service start(
      List<Path> tables,
      Broker broker,
      HttpAccess http,
      StateDirectory state,
      ServiceConfig config,
      Role role)
      throws IOException {
    Teardown teardown = new Teardown();
    try {
      return new Service(tables, broker, http, state, config, role, teardown);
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
      Role role,
      Teardown teardown)
      throws IOException {
    this.teardown = teardown;
    catalog = teardown.add(new Catalog());
    TableCache cache = new TableCache(state.tables(), state.scratch());
    List<Model> given = openAll(tables, cache);
    new JvmMemoryMetrics().bindTo(registry);
    new UptimeMetrics().bindTo(registry);
    Gauge.builder("rebate.ready", () -> notReadyBecause().isEmpty() ? 1 : 0)
        .description("1 while this instance does the work of its role, else 0")
        .register(registry);
    Gauge.builder("rebate.advising", () -> role.advises() && notReadyBecause().isEmpty() ? 1 : 0)
        .description("1 while this instance advises, else 0")
        .register(registry);
    Gauge.builder("rebate.settlements.overdue", () -> view.unsettled().count())
        .description("Books' days that are due to be settled, and are not")
        .register(registry);
    SettingsFollower settings = new SettingsFollower(config);
    cases = new Cases(settings.log());
    ServiceView shown =
        new ServiceView(
            view,
            () -> settings.inForce().ledger(),
            this::leaseTables,
            cache::open,
            this::notReadyBecause,
            cases,
            this::append);
    filer = new CaseFiler(shown);
    PastAnswers past = new PastAnswers("past-answers", this::startedCluster, solver(state, "past"));
    PastAnswers firmAnswers =
        new PastAnswers("firm-answers", this::startedCluster, solver(state, "firms"));
    FirmAccess firms = new FirmAccess(http, config.http(), shown, firmAnswers, registry);
    web = teardown.add(new WebServer(http, registry, shown, past, firms));
    teardown.add(firms);
    teardown.every(FirmAccess.BEAT_EVERY, "firm-heartbeat", firms::beat);

    String bootstrap =
        broker instanceof Broker.Embedded embedded
            ? teardown.add(EmbeddedKafka.start(embedded.port(), state.kafka())).bootstrap()
            : ((Broker.External) broker).bootstrap();
    cluster = new Cluster(bootstrap, config.kafka());
    TopicSetup.prepare(cluster, config.partitions());
    reachability = teardown.add(new Reachability(cluster));
    teardown.every(Duration.ofSeconds(1), "kafka-reachability", reachability::check);

    followView(config);
    appender = teardown.add(new KafkaTopicStore(cluster));
    EventSender sender = teardown.add(new EventSender(cluster));
    String instance = InstanceAlerts.nameOf(web.port());
    InstanceWatches watches =
        new InstanceWatches(instance, cluster, config, view, registry, alertMetrics, teardown);
    InstanceAlerts alerts = watches.alerts();
    installer = teardown.add(new TableInstaller(catalog, cache, alerts, config.partitions()));
    ModelFollower models =
        teardown.add(new ModelFollower(cluster, routes, installer, registry, failure::complete));
    for (Model model : models.start(given, config.models().notice())) {
      String reason = "Given to serve with --tables";
      sender.send(
          ModelTopics.COMMANDS, ModelCommand.serve(model, ChangeSource.COMMAND_LINE, reason, null));
    }
    config.ledger().unknownAssignments(routes.books()).ifPresent(LOG::warn);
    sender.flush();
    TopicCursor terms = teardown.add(TopicCursor.following(cluster, Topics.TERMS));
    settings.start(terms, sender, role.runsLedger() ? instance : null, alerts, failure::complete);

    // Left to itself RocksDB unpacks into the temporary directory, and each killed process leaves a
    // copy there.
    NativeLibraryLoader.getInstance().loadLibrary(state.scratch().toString());
    StreamsRunner ledger = role.runsLedger() ? startLedger(cache, state, settings) : null;
    if (role.advises()) {
      Topology advice =
          AdviceTopology.build(routes, catalog, view::admission, arrivals, config, registry);
      main = run("advice", advice, AdviceTopology.defaults(), state);
    } else {
      main = requireNonNull(ledger);
    }
    watches.watchLedger(ledger, arrivals);
    teardown.add(past);
    teardown.add(firmAnswers);
    if (ledger != null) {
      watches.watchBudget(shown.inForce());
      BooleanSupplier leads = () -> ledger.bookPartitions().anyMatch(partition -> partition == 0);
      SettlementWatch settlements =
          new SettlementWatch(cluster, view, settings.log(), alerts, solver(state, "settlements"));
      teardown.every(
          Duration.ofSeconds(1),
          "settler",
          () -> settlements.check(leads.getAsBoolean() && view.caughtUp()));
      AccrualIndexer indexer = new AccrualIndexer(cluster, settings.log());
      teardown.every(
          AccrualIndexer.EVERY,
          "accrual-indexer",
          () -> {
            if (leads.getAsBoolean()) {
              indexer.update();
            }
          });
    }
    teardown.every(
        Duration.ofSeconds(1),
        "case-filer",
        () -> {
          if (started && reachability.reachable()) {
            filer.file(instance);
          }
        });
    watches.notifyAlertmanagers(shown, "http://" + http.host() + ":" + web.port(), registry);
    teardown.every(FOLLOW_ASSIGNMENT_EVERY, "assignment-follower", this::followAssignment);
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
            "each --tables must be of a different book, but %s is the second of %s"
                .formatted(directory, model.book().name()));
      }
      together.add(model.book());
    }
    return List.copyOf(byBook.values());
  }

  /** Tells the installer whose tables are needed. */
  private void followAssignment() {
    Set<Integer> partitions =
        runners.stream().flatMap(StreamsRunner::bookPartitions).collect(Collectors.toSet());
    installer.hold(partitions, runners.stream().allMatch(StreamsRunner::running));
  }

  @SuppressWarnings("FutureReturnValueIgnored") // Its writer waits to read it back.
  private void append(TermsEntry entry) {
    startedCluster();
    appender.append(LedgerTopics.record(entry));
  }

  private Cluster startedCluster() {
    if (!started) {
      throw new KafkaException("the service is starting or stopping");
    }
    return cluster;
  }

  /**
   * Solves the models that paid before schedules were stored. Each has a cache of its own, as it
   * removes the files that it does not need.
   */
  private Function<Model, PaySchedule> solver(StateDirectory state, String name)
      throws IOException {
    TableCache cache = new TableCache(state.scratch().resolve(name), state.scratch());
    return model -> {
      PaySchedule schedule = catalog.scheduleOf(model, cache::open);
      cache.keepOnly(model.book().name(), schedule.version());
      return schedule;
    };
  }

  /** A record that cannot be shown, as from a newer release, is no reason to stop advising. */
  private void show(ConsumerRecord<String, byte[]> record) {
    try {
      view.accept(
          record.topic(), Objects.toString(record.key(), ""), record.value(), record.timestamp());
      if (record.topic().equals(Topics.ALERTS)) {
        filer.offer(AlertTopic.ALERTS.read(record.value()));
      }
    } catch (InvalidInputException e) {
      LOG.warn("Skipping {} at offset {}: {}", record.topic(), record.offset(), e.getMessage());
    }
  }

  private void followView(ServiceConfig config) {
    teardown
        .add(TopicCursor.following(cluster, Topics.MODELS, Topics.STATUS, Topics.ALERTS))
        .follow(
            "view-follower",
            this::show,
            // Its books say by themselves when they have gone silent.
            caughtUp -> {
              if (caughtUp) {
                view.markCaughtUp();
              }
            },
            failure::complete);
    if (config.http().firmTokens() != null) {
      // Advice is plentiful, so it has a follower of its own, and never delays the other topics.
      teardown
          .add(TopicCursor.following(cluster, Topics.ADVICE))
          .follow(
              "advice-follower",
              record -> view.advice().accept(Objects.toString(record.key(), ""), record.value()),
              view.advice()::setCaughtUp,
              failure::complete);
    }
  }

  private @Nullable ServedBook leaseTables(String book) {
    return started ? installer.leaseToView(book) : null;
  }

  private StreamsRunner startLedger(
      TableCache cache, StateDirectory state, SettingsFollower settings) {
    ServiceConfig config = settings.inForce();
    KafkaTopicStore topics = teardown.add(new KafkaTopicStore(cluster));

    int maxBytes =
        Integer.parseInt(topics.setting(Topics.MODELS, TopicConfig.MAX_MESSAGE_BYTES_CONFIG));
    ModelEvaluator evaluator = new ModelEvaluator(cache, routes, config.drift(), maxBytes);
    SolverPool pool = teardown.add(new SolverPool(config.models(), registry));
    InputEnds ends = teardown.add(new InputEnds(cluster, LedgerTopology.APPLICATION_ID));
    teardown.every(InputEnds.ASK_EVERY, "input-ends", ends::ask);
    BookContext context =
        new BookContext(
            config,
            catalog,
            cache,
            evaluator,
            pool,
            routes,
            new BookMetrics(registry, alertMetrics),
            InstantSource.system(),
            InstanceAlerts.nameOf(web.port()),
            settings.log(),
            new Archive(topics));
    Topology ledger = LedgerTopology.build(routes, ends::latest, context, settings::inForce);
    return run("ledger", ledger, LedgerTopology.defaults(), state);
  }

  private StreamsRunner run(
      String name, Topology topology, Map<String, Object> defaults, StateDirectory state) {
    Map<String, Object> settings = StreamsRunner.settings(defaults, state);
    StreamsRunner runner =
        new StreamsRunner(name, cluster.streams(topology, settings), registry, failure);
    runners.add(teardown.add(runner));
    return runner;
  }

  public Cluster cluster() {
    return cluster;
  }

  public Catalog catalog() {
    return catalog;
  }

  public Cases cases() {
    return cases;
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

  /** Reads no input meanwhile, so that a benchmark can load a backlog. */
  public void pausedDuring(Runnable work) {
    runners.forEach(StreamsRunner::pause);
    try {
      work.run();
    } finally {
      runners.forEach(StreamsRunner::resume);
    }
  }

  /** Empty while advising or, with the role of the ledger alone, while that runs. */
  public Optional<String> notReadyBecause() {
    if (!started) {
      return Optional.of("starting or stopping");
    }
    if (!reachability.reachable()) {
      return Optional.of("Kafka does not answer");
    }
    if (!main.running()) {
      return Optional.of("taking over books and restoring their state");
    }
    followAssignment();
    return installer.building() ? Optional.of("building tables") : Optional.empty();
  }

  @Override
  public void close() {
    started = false;
    teardown.close();
  }
}
