package rebateadvisor.app.web;

import io.javalin.http.HttpStatus;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import rebateadvisor.app.config.LedgerSettings;
import rebateadvisor.app.ledger.cases.Hold;
import rebateadvisor.app.ledger.past.StretchQuery;
import rebateadvisor.app.ledger.statement.FirmResult;
import rebateadvisor.app.ledger.statement.MakerTotal;
import rebateadvisor.app.ledger.statement.Statement;
import rebateadvisor.app.ledger.statement.StatementExport;
import rebateadvisor.app.models.BookHistory;
import rebateadvisor.app.models.ModelEntry;
import rebateadvisor.app.models.catalog.ServedBook;
import rebateadvisor.app.web.token.TokenOwner;
import rebateadvisor.app.web.view.BookView;
import rebateadvisor.app.web.view.ClusterView;
import rebateadvisor.precompute.tables.Tables;
import rebateadvisor.solver.model.InvalidInputException;

/**
 * The answers that a firm's token opens. Each is built from her own data or the market's, and never
 * by trimming an operators' answer, to which a later release might add a field.
 */
final class FirmApi {
  private static final Logger LOG = LoggerFactory.getLogger(FirmApi.class);

  /** Who she is, and what there is to ask about. */
  record Overview(
      String ts,
      boolean ready,
      String firm,
      List<String> makers,
      String zone,
      List<OfferedBook> books,
      boolean payHeld) {}

  record OfferedBook(
      String book,
      BookView.State state,
      String model,
      BigDecimal lotSize,
      BigDecimal multiplier,
      @Nullable String day,
      @Nullable String accruedTo,
      @Nullable String nextModel,
      @Nullable String nextFrom) {
    static OfferedBook of(BookView book) {
      ModelEntry next = book.history().scheduled();
      return new OfferedBook(
          book.name(),
          book.state(),
          book.history().live().model(),
          book.contracts().lotSize(),
          book.contracts().multiplier(),
          book.day(),
          book.accruedTo(),
          next == null ? null : next.model(),
          next == null ? null : next.effectiveFrom());
    }
  }

  /** What a stream says once a second, so that a quiet market can be told from a dead service. */
  record Heartbeat(String ts, boolean ready, List<String> silentBooks) {}

  private final ServiceView service;
  private final ClusterView view;
  private final PastAnswers past;

  /**
   * Each firm has her own, so that she can neither push out another's answers nor tell from a quick
   * one what another has asked. Firms take turns on the worker, one job each.
   */
  private final Map<TokenOwner, KeptAnswers> keptByFirm = new ConcurrentHashMap<>();

  FirmApi(ServiceView service, PastAnswers past) {
    this.service = service;
    this.past = past;
    view = service.cluster();
  }

  Map<String, BiFunction<TokenOwner, Query, Object>> routes() {
    return Map.ofEntries(
        Map.entry("/api/firm", (firm, query) -> overview(firm)),
        Map.entry("/api/firm/statement", (firm, query) -> statement(firm, query).treeWithClosing()),
        Map.entry("/api/firm/statement.csv", this::statementCsv),
        Map.entry("/api/firm/models", this::models),
        Map.entry("/api/firm/explain", this::explain),
        Map.entry("/api/firm/schedule", (firm, query) -> schedule(firm, query).json()),
        Map.entry(
            "/api/firm/schedule.csv",
            (firm, query) -> new Download("schedule.csv", schedule(firm, query).csv())));
  }

  Heartbeat heartbeat() {
    return new Heartbeat(now(), isReady(), service.booksIn(BookView.State.SILENT));
  }

  void dropOld() {
    keptByFirm.values().forEach(KeptAnswers::dropOld);
  }

  /** The one that the query names, or else all of hers. */
  List<String> makers(TokenOwner firm, Query query) {
    List<String> own = firm.makers(service.settings());
    Optional<String> asked = query.text("maker");
    // Decided by the config alone, so it is the same whether or not there is such a maker.
    if (asked.isPresent() && !own.contains(asked.get())) {
      throw new Refusal(HttpStatus.FORBIDDEN, "maker must be one of your firm's");
    }
    return asked.map(List::of).orElse(own);
  }

  /** The name of the book that the query names, if any. */
  Optional<String> bookName(Query query) {
    return query.text("book").map(name -> service.book(name).name());
  }

  private Overview overview(TokenOwner firm) {
    LedgerSettings settings = service.settings();
    List<OfferedBook> books = view.books().stream().map(OfferedBook::of).toList();
    return new Overview(
        now(),
        isReady(),
        firm.name(),
        firm.makers(settings),
        settings.zone().getId(),
        books,
        service.cases().holds().stream()
            .anyMatch(
                hold ->
                    hold.state() == Hold.State.HELD
                        && firm.makers(settings).stream()
                            .anyMatch(maker -> hold.covers(firm.name(), maker))));
  }

  /**
   * It leaves out the reasons for corrections: they are operators' free text, and one that excludes
   * a whole book may well name the firm that caused the trouble.
   */
  private StatementExport statement(TokenOwner firm, Query query) {
    Statement.By by = StatementQuery.by(query);
    StatementQuery asked = StatementQuery.of(query);
    // A hold must show at once.
    Statement own =
        answer(
            firm,
            List.of(asked, service.cases().holds()),
            () -> partOf(past.statement(asked), firm));
    return new StatementExport(own, by).without("corrections");
  }

  private Download statementCsv(TokenOwner firm, Query query) {
    StatementExport own = statement(firm, query);
    return StatementQuery.of(query).download(own);
  }

  private static Statement partOf(Statement all, TokenOwner firm) {
    List<MakerTotal> accounts =
        all.accounts().stream()
            .filter(account -> firm.owns(account.maker(), account.terms()))
            .toList();
    SortedMap<String, FirmResult> firms = new TreeMap<>();
    accounts.forEach(account -> firms.put(account.firm(), all.firm(account, Statement.By.MAKER)));
    return new Statement(
        all.period(), all.terms(), accounts, firms, all.ledgers(), all.closing(), all.ofDay());
  }

  private FirmExplanation explain(TokenOwner firm, Query query) {
    String maker = maker(firm, query);
    long fromNanos = requiredTime(query, "from");
    long toNanos = requiredTime(query, "to");
    if (fromNanos >= toNanos || toNanos - fromNanos > FirmExplanation.LONGEST.toNanos()) {
      throw Query.mustBe("from", "before to, by at most a day");
    }
    String book = bookName(query).orElse(null);
    String symbol = query.text("symbol").orElse(null);
    StretchQuery asked = new StretchQuery(maker, fromNanos, toNanos, book, symbol);
    boolean mayCut = query.text("cut").orElse("").equals("true");
    return answer(firm, List.of(asked, mayCut), () -> past.explanation(firm, asked, mayCut));
  }

  private Object models(TokenOwner firm, Query query) {
    BookView book = service.book(query.required("book"));
    return answer(
        firm,
        List.of(book.name(), book.history().live().ts(), book.history().retired()),
        () -> Map.of("models", past.schedules(book.name()).versions()));
  }

  private FirmSchedule schedule(TokenOwner firm, Query query) {
    String maker = maker(firm, query);
    BookView book = service.book(query.required("book"));
    BookHistory history = book.history();
    String which = query.text("model").orElse("live");
    if (which.matches("[0-9a-f]{8,64}")) {
      return answer(
          firm,
          List.of(maker, book.name(), which),
          () -> past.schedules(book.name()).schedule(which, maker, service.openTables()));
    }
    if (history.retired()) {
      throw Refusal.notFound("book " + book.name() + " is retired");
    }
    if (which.equals("next")) {
      ModelEntry next = history.scheduled();
      if (next == null) {
        throw Refusal.notFound("no change of " + book.name() + " is scheduled");
      }
      return answer(
          firm,
          List.of(maker, book.name(), next.model()),
          () -> {
            try (Tables tables = service.openTables().apply(next.parseDefinition())) {
              return FirmSchedule.of(new ServedBook(tables), maker);
            }
          });
    }
    if (!which.equals("live")) {
      throw Query.mustBe("model", "live, next or a version id");
    }
    // The question names the live model, so that a new one is not answered from what is kept.
    return answer(
        firm,
        List.of(maker, book.name(), history.live().model()),
        () -> service.readTables(book, served -> FirmSchedule.of(served, maker)));
  }

  private <T> T answer(TokenOwner firm, Object question, Supplier<T> work) {
    Supplier<T> logged =
        () -> {
          try {
            return work.get();
          } catch (RuntimeException e) {
            if (!(e instanceof Refusal)) {
              LOG.warn("Cannot answer firm {}: {}", firm.name(), e.toString());
            }
            throw e;
          }
        };
    return keptByFirm
        .computeIfAbsent(firm, unused -> new KeptAnswers(past.worker(), true, FirmApi::refusalOf))
        .answer(question, logged);
  }

  /** The cause goes only to the log, as it can quote another firm's record. */
  private static Refusal refusalOf(Throwable cause) {
    return cause instanceof InvalidInputException
        ? new Refusal(
            HttpStatus.CONFLICT, "the exchange's records cannot answer this; its log has the cause")
        : Refusal.unavailable("the exchange's records cannot be read now; its log has the cause");
  }

  private String maker(TokenOwner firm, Query query) {
    List<String> makers = makers(firm, query);
    if (makers.size() > 1) {
      throw Query.mustBe("maker", "given, as your firm has several");
    }
    return makers.get(0);
  }

  private long requiredTime(Query query, String name) {
    return query
        .timeNanos(name, service.settings().zone())
        .orElseThrow(() -> Query.mustBe(name, "given"));
  }

  private boolean isReady() {
    return service.notReadyBecause().get().isEmpty() && view.caughtUp() && view.advice().caughtUp();
  }

  private static String now() {
    return Instant.ofEpochMilli(System.currentTimeMillis()).toString();
  }
}
