package rebateadvisor.app.web;

import io.javalin.http.HttpStatus;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.config.LedgerSettings;
import rebateadvisor.app.ledger.LedgerStatus;
import rebateadvisor.app.ledger.past.StretchQuery;
import rebateadvisor.app.ledger.statement.Statement;
import rebateadvisor.app.models.BookHistory;
import rebateadvisor.app.web.token.TokenOwner;
import rebateadvisor.app.web.view.BookView;
import rebateadvisor.app.web.view.ClusterView;
import rebateadvisor.precompute.events.Timestamps;

/**
 * The answers that a firm's token opens. Each is built from her own data or the market's, and never
 * by trimming an operators' answer, to which a later release might add a field.
 */
final class FirmApi {
  /** Who she is, and what there is to ask about. */
  record Overview(
      String ts,
      boolean ready,
      String firm,
      List<String> makers,
      String zone,
      List<OfferedBook> books) {}

  record OfferedBook(
      String book,
      BookView.State state,
      String model,
      @Nullable String day,
      @Nullable String accruedTo) {}

  /** What a stream says once a second, so that a quiet market can be told from a dead service. */
  record Heartbeat(String ts, boolean ready, List<String> silentBooks) {}

  private final Supplier<LedgerSettings> inForce;
  private final ClusterView view;
  private final FirmAnswers answers;
  private final BooleanSupplier ready;

  FirmApi(
      Supplier<LedgerSettings> inForce,
      ClusterView view,
      FirmAnswers answers,
      BooleanSupplier ready) {
    this.inForce = inForce;
    this.view = view;
    this.answers = answers;
    this.ready = ready;
  }

  Map<String, BiFunction<TokenOwner, Query, Object>> routes() {
    return Map.of(
        "/api/firm",
        (firm, query) -> overview(firm),
        "/api/firm/statement",
        (firm, query) -> {
          Statement.By by = StatementQuery.by(query);
          return answers.statement(firm, StatementQuery.of(query)).json(by);
        },
        "/api/firm/statement.csv",
        (firm, query) -> {
          Statement.By by = StatementQuery.by(query);
          StatementQuery asked = StatementQuery.of(query);
          return new Download(asked.fileName(), answers.statement(firm, asked).csv(by));
        },
        "/api/firm/explain",
        this::explain,
        "/api/firm/schedule",
        (firm, query) -> schedule(firm, query).json(),
        "/api/firm/schedule.csv",
        (firm, query) -> new Download("schedule.csv", schedule(firm, query).csv()));
  }

  Heartbeat heartbeat() {
    long nowMillis = System.currentTimeMillis();
    return new Heartbeat(
        Instant.ofEpochMilli(nowMillis).toString(),
        isReady(),
        view.books().stream()
            .filter(book -> book.state(nowMillis) == BookView.State.SILENT)
            .map(BookView::name)
            .toList());
  }

  /** The one that the query names, or else all of hers. */
  List<String> makers(TokenOwner firm, Query query) {
    List<String> own = firm.makers(inForce.get());
    Optional<String> asked = query.text("maker");
    // Decided by the config alone, so it is the same whether or not there is such a maker.
    if (asked.isPresent() && !own.contains(asked.get())) {
      throw new Refusal(HttpStatus.FORBIDDEN, "maker must be one of your firm's");
    }
    return asked.map(List::of).orElse(own);
  }

  /** The name of the book that the query names, if any. */
  Optional<String> bookName(Query query) {
    return query.text("book").map(name -> book(name).name());
  }

  private Overview overview(TokenOwner firm) {
    long nowMillis = System.currentTimeMillis();
    return new Overview(
        Instant.ofEpochMilli(nowMillis).toString(),
        isReady(),
        firm.name(),
        firm.makers(inForce.get()),
        inForce.get().zone().getId(),
        view.books().stream()
            .map(
                book ->
                    new OfferedBook(
                        book.name(),
                        book.state(nowMillis),
                        book.history().live().model(),
                        book.ledger().map(LedgerStatus::day).orElse(null),
                        book.ledger()
                            .map(LedgerStatus::accruedToNanos)
                            .filter(nanos -> nanos > 0)
                            .map(Timestamps::format)
                            .orElse(null)))
            .toList());
  }

  private FirmExplanation explain(TokenOwner firm, Query query) {
    String maker = maker(firm, query);
    long fromNanos = requiredTime(query, "from");
    long toNanos = requiredTime(query, "to");
    if (fromNanos >= toNanos || toNanos - fromNanos > FirmExplanation.LONGEST.toNanos()) {
      throw Query.mustBe("from", "before to, by at most a day");
    }
    return answers.explanation(
        firm,
        new StretchQuery(
            maker,
            fromNanos,
            toNanos,
            bookName(query).orElse(null),
            query.text("symbol").orElse(null)));
  }

  private FirmSchedule schedule(TokenOwner firm, Query query) {
    String maker = maker(firm, query);
    BookView book = book(query.required("book"));
    BookHistory history = book.history();
    if (history.retired()) {
      throw new Refusal(HttpStatus.NOT_FOUND, "book " + book.name() + " is retired");
    }
    return answers.schedule(firm, maker, book.name(), history.live().model());
  }

  private String maker(TokenOwner firm, Query query) {
    List<String> makers = makers(firm, query);
    if (makers.size() > 1) {
      throw Query.mustBe("maker", "given, as your firm has several");
    }
    return makers.get(0);
  }

  private BookView book(String name) {
    return view.book(name)
        .orElseThrow(() -> new Refusal(HttpStatus.NOT_FOUND, "there is no book " + name));
  }

  private long requiredTime(Query query, String name) {
    return query
        .timeNanos(name, inForce.get().zone())
        .orElseThrow(() -> Query.mustBe(name, "given"));
  }

  private boolean isReady() {
    return ready.getAsBoolean() && view.caughtUp() && view.advice().caughtUp();
  }
}
