package rebateadvisor.app.web;

import io.javalin.http.HttpStatus;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.advice.BookSnapshot;
import rebateadvisor.app.alert.Alert;
import rebateadvisor.app.alert.AlertKind;
import rebateadvisor.app.kafka.Cluster;
import rebateadvisor.app.ledger.LedgerStatus;
import rebateadvisor.app.ledger.cases.AuditTrail;
import rebateadvisor.app.ledger.past.StretchQuery;
import rebateadvisor.app.ledger.statement.Statement;
import rebateadvisor.app.ledger.statement.StatementExport;
import rebateadvisor.app.models.ModelEntry;
import rebateadvisor.app.web.view.BookView;
import rebateadvisor.app.web.view.ClusterView;
import rebateadvisor.solver.model.InvalidInputException;
import rebateadvisor.solver.model.Symbols;

/** The JSON API's answers. The resource {@code web/openapi.json} describes each. */
final class Api {
  private static final int MAX_STALLS_SHOWN = 3;
  private static final Duration USUAL_SPAN = Duration.ofMinutes(5);

  record Status(
      String ts,
      boolean ready,
      @Nullable String notReadyBecause,
      int books,
      List<String> staleBooks,
      List<String> silentBooks,
      List<String> ledgerStalls,
      Map<String, Long> alerts,
      Map<String, List<String>> unsettledDays) {}

  record Advised(BookView.State state, @Nullable BookSnapshot snapshot) {}

  record Models(
      String book,
      List<String> symbols,
      List<ModelEntry> entries,
      List<BookView.DriftPoint> drift) {}

  record AlertLists(List<Alert> standing, List<Alert> recent) {}

  private final ServiceView service;
  private final ClusterView view;
  private final PastAnswers past;
  private final KeptAnswers kept;

  Api(ServiceView service, PastAnswers past) {
    this.service = service;
    this.past = past;
    view = service.cluster();
    kept = new KeptAnswers(past.worker(), false, Api::refusalOf);
  }

  Map<String, Function<Query, Object>> routes() {
    return Map.ofEntries(
        Map.entry("/api/status", query -> status()),
        Map.entry("/api/books", query -> Map.of("books", books())),
        Map.entry("/api/advice", this::advice),
        Map.entry("/api/makers", query -> Map.of("makers", makers(query))),
        Map.entry("/api/curve", this::curve),
        Map.entry("/api/models", this::models),
        Map.entry("/api/statement", query -> statement(query).treeWithClosing()),
        Map.entry(
            "/api/statement.csv", query -> StatementQuery.of(query).download(statement(query))),
        Map.entry("/api/timeline", this::timeline),
        Map.entry("/api/presence", query -> Presence.of(kept(query), bookBySymbol())),
        Map.entry(
            "/api/audit",
            query ->
                Map.of("entries", kept.<List<AuditTrail.Deed>>answer("audit", past::auditTrail))),
        Map.entry(
            "/api/alerts", query -> new AlertLists(view.standingAlerts(), view.alerts().recent())));
  }

  private Status status() {
    Optional<String> cause = service.notReadyBecause().get();
    if (cause.isEmpty() && !view.caughtUp()) {
      cause = Optional.of("reading the cluster's status");
    }
    Map<String, Long> alerts = new LinkedHashMap<>();
    List<Alert> standing = view.alerts().standing();
    for (AlertKind.Severity severity : AlertKind.Severity.values()) {
      alerts.put(
          severity.label(),
          standing.stream().filter(alert -> alert.severity() == severity).count());
    }
    return new Status(
        Instant.now().toString(),
        cause.isEmpty(),
        cause.orElse(null),
        view.books().size() - service.booksIn(BookView.State.RETIRED).size(),
        service.booksIn(BookView.State.STALE),
        service.booksIn(BookView.State.SILENT),
        standing.stream()
            .filter(alert -> alert.kind() == AlertKind.LEDGER_STALLED)
            .map(Alert::message)
            .limit(MAX_STALLS_SHOWN)
            .toList(),
        alerts,
        view.unsettled().books());
  }

  private List<BookRow> books() {
    Map<String, List<Alert>> alerts = alertsByBook();
    return view.books().stream()
        .map(book -> BookRow.of(book, alerts.getOrDefault(book.name(), List.of())))
        .toList();
  }

  private Advised advice(Query query) {
    BookView book = book(query);
    Optional<BookSnapshot> shown =
        book.snapshot().map(all -> query.text("maker").map(all::advisingOnly).orElse(all));
    return new Advised(book.state(), shown.orElse(null));
  }

  private List<MakerRow> makers(Query query) {
    Map<String, List<Alert>> alerts = alertsByBook();
    List<BookView> books = query.text("book").isPresent() ? List.of(book(query)) : view.books();
    return books.stream()
        .flatMap(book -> MakerRow.of(book, alerts.getOrDefault(book.name(), List.of())).stream())
        .toList();
  }

  private Curve curve(Query query) {
    BookView book = book(query);
    return service.readTables(book, served -> Curve.of(served, book.snapshot(), query));
  }

  private Models models(Query query) {
    BookView book = book(query);
    return new Models(book.name(), book.contracts().symbols(), book.entries(), book.drift());
  }

  private StatementExport statement(Query query) {
    return new StatementExport(kept(query), StatementQuery.by(query));
  }

  private Map<String, String> bookBySymbol() {
    Map<String, String> books = new HashMap<>();
    view.books()
        .forEach(
            book ->
                book.snapshot()
                    .ifPresent(
                        shown ->
                            shown
                                .options()
                                .forEach(
                                    option ->
                                        books.put(
                                            Symbols.canonical(option.symbol()), book.name()))));
    return books;
  }

  private Statement kept(Query query) {
    StatementQuery asked = StatementQuery.of(query);
    // A hold must show at once.
    return kept.answer(List.of(asked, service.cases().holds()), () -> past.statement(asked));
  }

  private Timeline timeline(Query query) {
    BookView book = book(query);
    String maker = query.required("maker");
    String symbol = query.required("symbol");
    ZoneId zone = service.settings().zone();
    long toNanos =
        query
            .timeNanos("to", zone)
            .or(() -> book.ledger().map(LedgerStatus::accruedToNanos))
            .orElseThrow(() -> Query.mustBe("to", "given while the ledger has not begun"));
    long fromNanos =
        query.timeNanos("from", zone).orElse(Math.max(0, toNanos - USUAL_SPAN.toNanos()));
    if (fromNanos >= toNanos || toNanos - fromNanos > Timeline.LONGEST.toNanos()) {
      throw Query.mustBe("from", "before to, by at most an hour");
    }
    StretchQuery asked = new StretchQuery(maker, fromNanos, toNanos, book.name(), symbol);
    return kept.answer(asked, () -> past.timeline(asked));
  }

  private static Refusal refusalOf(Throwable cause) {
    String message =
        cause.getMessage() + Cluster.remedy(cause).map(remedy -> " " + remedy).orElse("");
    return cause instanceof InvalidInputException
        ? new Refusal(HttpStatus.CONFLICT, message)
        : Refusal.unavailable(message);
  }

  private BookView book(Query query) {
    return service.book(query.required("book"));
  }

  private Map<String, List<Alert>> alertsByBook() {
    return view.standingAlerts().stream().collect(Collectors.groupingBy(Alert::book));
  }
}
