package rebateadvisor.app.web;

import io.javalin.http.HttpStatus;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.advice.BookSnapshot;
import rebateadvisor.app.alert.Alert;
import rebateadvisor.app.alert.AlertKind;
import rebateadvisor.app.models.ModelEntry;
import rebateadvisor.app.models.catalog.ServedBook;
import rebateadvisor.app.web.view.BookView;
import rebateadvisor.app.web.view.ClusterView;

/** The JSON API's answers. The resource {@code web/openapi.json} describes each. */
final class Api {
  private static final int MAX_STALLS_SHOWN = 3;

  record Status(
      String ts,
      boolean ready,
      @Nullable String notReadyBecause,
      int books,
      List<String> staleBooks,
      List<String> silentBooks,
      List<String> ledgerStalls,
      Map<String, Long> alerts) {}

  record Advised(BookView.State state, @Nullable BookSnapshot snapshot) {}

  record Models(String book, List<ModelEntry> entries, List<BookView.DriftPoint> drift) {}

  record AlertLists(List<Alert> standing, List<Alert> recent) {}

  private final ClusterView view;

  /** Gives a lease on a book's tables. */
  private final Function<String, @Nullable ServedBook> tables;

  private final Supplier<Optional<String>> notReadyBecause;

  Api(
      ClusterView view,
      Function<String, @Nullable ServedBook> tables,
      Supplier<Optional<String>> notReadyBecause) {
    this.view = view;
    this.tables = tables;
    this.notReadyBecause = notReadyBecause;
  }

  Map<String, Function<Query, Object>> routes() {
    return Map.of(
        "/api/status", query -> status(),
        "/api/books", query -> Map.of("books", books()),
        "/api/advice", this::advice,
        "/api/makers", query -> Map.of("makers", makers(query)),
        "/api/curve", this::curve,
        "/api/models", this::models,
        "/api/alerts", query -> new AlertLists(view.alerts().standing(), view.alerts().recent()));
  }

  private Status status() {
    Optional<String> cause =
        notReadyBecause
            .get()
            .or(
                () ->
                    view.caughtUp()
                        ? Optional.empty()
                        : Optional.of("reading the cluster's status"));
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
        view.books().size() - booksIn(BookView.State.RETIRED).size(),
        booksIn(BookView.State.STALE),
        booksIn(BookView.State.SILENT),
        standing.stream()
            .filter(alert -> alert.kind() == AlertKind.LEDGER_STALLED)
            .map(Alert::message)
            .limit(MAX_STALLS_SHOWN)
            .toList(),
        alerts);
  }

  private List<String> booksIn(BookView.State state) {
    return view.books().stream()
        .filter(book -> stateOf(book) == state)
        .map(BookView::name)
        .toList();
  }

  private List<BookRow> books() {
    Map<String, List<Alert>> alerts = alertsByBook();
    return view.books().stream()
        .map(book -> BookRow.of(book, stateOf(book), alerts.getOrDefault(book.name(), List.of())))
        .toList();
  }

  private Advised advice(Query query) {
    BookView book = book(query);
    return new Advised(
        stateOf(book),
        book.snapshot()
            .map(all -> query.text("maker").map(all::advisingOnly).orElse(all))
            .orElse(null));
  }

  private List<MakerRow> makers(Query query) {
    Map<String, List<Alert>> alerts = alertsByBook();
    List<BookView> books = query.text("book").isPresent() ? List.of(book(query)) : view.books();
    return books.stream()
        .flatMap(
            book ->
                MakerRow.of(book, stateOf(book), alerts.getOrDefault(book.name(), List.of()))
                    .stream())
        .toList();
  }

  private Curve curve(Query query) {
    BookView book = book(query);
    ServedBook served = tables.apply(book.name());
    if (served == null) {
      throw book.history().retired()
          ? new Refusal(HttpStatus.NOT_FOUND, "book " + book.name() + " is retired")
          : new Refusal(
              HttpStatus.SERVICE_UNAVAILABLE,
              "this instance has no tables for " + book.name() + " yet");
    }
    try {
      return Curve.of(served, book.snapshot(), query);
    } finally {
      served.tables().close();
    }
  }

  private Models models(Query query) {
    BookView book = book(query);
    return new Models(book.name(), book.entries(), book.drift());
  }

  private BookView book(Query query) {
    String name = query.required("book");
    return view.book(name)
        .orElseThrow(() -> new Refusal(HttpStatus.NOT_FOUND, "there is no book " + name));
  }

  private Map<String, List<Alert>> alertsByBook() {
    return view.alerts().standing().stream().collect(Collectors.groupingBy(Alert::book));
  }

  private static BookView.State stateOf(BookView book) {
    return book.state(System.currentTimeMillis());
  }
}
