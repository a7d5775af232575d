package rebateadvisor.app.web;

import static rebateadvisor.app.Fixtures.CALL;
import static rebateadvisor.app.Fixtures.PUT;

import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.io.IOException;
import java.math.BigDecimal;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import rebateadvisor.app.Fixtures;
import rebateadvisor.app.advice.Adviser;
import rebateadvisor.app.advice.BookSnapshot;
import rebateadvisor.app.alert.Alert;
import rebateadvisor.app.alert.AlertKind;
import rebateadvisor.app.config.Mode;
import rebateadvisor.app.config.ServiceConfig;
import rebateadvisor.app.input.BookState;
import rebateadvisor.app.kafka.Cluster;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.app.ledger.LedgerStatus;
import rebateadvisor.app.ledger.accrual.AccrualMeasure;
import rebateadvisor.app.ledger.accrual.Tally;
import rebateadvisor.app.ledger.cases.Cases;
import rebateadvisor.app.ledger.terms.TermsLog;
import rebateadvisor.app.models.ChangeSource;
import rebateadvisor.app.models.ModelEntry;
import rebateadvisor.app.models.catalog.Catalog;
import rebateadvisor.app.models.catalog.ServedBook;
import rebateadvisor.app.service.Teardown;
import rebateadvisor.app.state.Json;
import rebateadvisor.app.web.view.ClusterView;
import rebateadvisor.precompute.modelfile.ModelFile;
import rebateadvisor.precompute.tables.Tables;
import rebateadvisor.solver.model.InvalidInputException;

/**
 * A real server over real tables and a real adviser, with the topics' records handed straight to
 * it.
 */
final class Site implements AutoCloseable {
  final TermsLog terms = new TermsLog();
  static final String BOOK = "SPY-270115";
  static final String MARKUP = "<script>alert(1)</script><img src=x>";

  final BookState state = new BookState();
  final Catalog catalog = new Catalog();
  final ClusterView view = new ClusterView();
  final WebServer server;
  volatile Optional<String> notReadyBecause = Optional.empty();

  private Path tablesDirectory;
  private final HttpClient client = HttpClient.newHttpClient();

  private final Teardown teardown = new Teardown();

  Site(HttpAccess access) throws IOException {
    this(access, ServiceConfig.defaults(), Site::noCluster);
  }

  Site(HttpAccess access, ServiceConfig config, Supplier<Cluster> cluster) throws IOException {
    PrometheusMeterRegistry registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
    ServiceView service =
        new ServiceView(
            view,
            config::ledger,
            catalog::lease,
            model ->
                Tables.open(
                    Fixtures.tables(ModelFile.toYaml(model), tablesDirectory.resolve("next"))),
            () -> notReadyBecause,
            new Cases(terms),
            terms::add);
    PastAnswers past =
        teardown.add(new PastAnswers("past-answers", Site::noCluster, model -> null));
    PastAnswers answers = teardown.add(new PastAnswers("firm-answers", cluster, model -> null));
    FirmAccess firms = new FirmAccess(access, config.http(), service, answers, registry);
    view.markCaughtUp();
    server = new WebServer(access, registry, service, past, firms);
    teardown.add(firms);
    teardown.every(FirmAccess.BEAT_EVERY, "firm-heartbeat", firms::beat);
  }

  @SuppressWarnings(
      "DoNotCallSuggester") // It is the supplier of a cluster, for pages that need none.
  static Cluster noCluster() {
    throw new InvalidInputException("this site has no cluster");
  }

  /**
   * A three-tick call, a put with no quote, and two makers, of whom one is over her limit and off
   * target.
   */
  Adviser populate(String model, Path directory) {
    tablesDirectory = directory;
    ServedBook served = Fixtures.served(model, directory);
    catalog.install(served);
    model(BOOK, ModelEntry.Action.LIVE, served.version());

    state.apply(Fixtures.quote(0, CALL, "1.00", "1.15"));
    state.apply(Fixtures.position(0, "MM1", CALL, 3));
    state.apply(Fixtures.position(1, MARKUP, PUT, 16));
    Adviser adviser = new Adviser(served, state);
    publish(adviser, false, 0);
    ledger(0.25, 6_000);
    ledger(0.5, 0);
    alert(AlertKind.OVER_LIMIT, Alert.State.RAISED, MARKUP);
    alert(AlertKind.OFF_TARGET, Alert.State.RAISED, MARKUP);
    alert(AlertKind.FLICKER, Alert.State.RAISED, "MM1");
    alert(AlertKind.FLICKER, Alert.State.CLEARED, "MM1");
    return adviser;
  }

  void publish(Adviser adviser, boolean stale, long ageMillis) {
    adviser.adviseAll(stale, advice -> {});
    record(Topics.STATUS, BookSnapshot.key(BOOK), adviser.snapshot(), ageMillis);
  }

  void model(String book, ModelEntry.Action action, String version) {
    String now = Instant.now().toString();
    record(
        Topics.MODELS,
        book,
        new ModelEntry(
            now,
            book,
            action,
            version,
            "Because " + MARKUP,
            now,
            Mode.AUTOMATIC,
            ChangeSource.PUBLISH,
            null,
            null,
            null,
            null,
            null),
        0);
  }

  private void ledger(double driftScore, long ageMillis) {
    Map<String, Tally> makers =
        Map.of("MM1", tally(90, 10, "12.50"), MARKUP, tally(20, 80, "0.25"));
    record(
        Topics.STATUS,
        LedgerStatus.key(BOOK),
        new LedgerStatus(
            BOOK, "2023-10-23T13:30:01Z", driftScore, "2023-10-23", makers, null, null),
        ageMillis);
  }

  private static Tally tally(int improveSeconds, int touchSeconds, String rebate) {
    Tally tally = new Tally();
    tally.add(AccrualMeasure.IMPROVE_SECONDS, BigDecimal.valueOf(improveSeconds));
    tally.add(AccrualMeasure.ON_TARGET_SECONDS, BigDecimal.valueOf(improveSeconds));
    tally.add(AccrualMeasure.TOUCH_SECONDS, BigDecimal.valueOf(touchSeconds));
    tally.add(AccrualMeasure.EXCLUDED_SECONDS, BigDecimal.TEN);
    tally.add(AccrualMeasure.REBATE, new BigDecimal(rebate));
    return tally;
  }

  void alert(AlertKind kind, Alert.State state, String maker) {
    Alert alert =
        new Alert(
            Instant.now().toString(), kind, state, kind.severity(), BOOK, maker, "About " + maker);
    record(Topics.ALERTS, alert.key(), alert, 0);
  }

  private void record(String topic, String key, Object value, long ageMillis) {
    view.accept(topic, key, Json.write(value), System.currentTimeMillis() - ageMillis);
  }

  String url(String path) {
    return "http://127.0.0.1:" + server.port() + path;
  }

  HttpResponse<String> get(String path, String... headers)
      throws IOException, InterruptedException {
    HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(url(path)));
    return client.send(
        (headers.length == 0 ? request : request.headers(headers)).build(),
        HttpResponse.BodyHandlers.ofString());
  }

  @Override
  public void close() {
    teardown.close();
    server.close();
    catalog.close();
  }
}
