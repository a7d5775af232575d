package rebateadvisor.app.web;

import io.javalin.http.HttpStatus;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.ledger.LedgerStatus;
import rebateadvisor.app.ledger.past.StretchQuery;
import rebateadvisor.app.ledger.statement.Statement;
import rebateadvisor.app.ledger.statement.StatementExport;
import rebateadvisor.app.web.view.BookView;
import rebateadvisor.app.web.view.ClusterView;

/** The API's answers about the past: statements and timelines. */
record PastApi(ClusterView view, PastAnswers answers) {
  private static final Duration USUAL_SPAN = Duration.ofMinutes(5);

  Map<String, @Nullable Object> statement(Query query) {
    return json(answers.statement(StatementQuery.of(query)), StatementQuery.by(query));
  }

  Download download(Query query) {
    StatementQuery asked = StatementQuery.of(query);
    return new Download(asked.fileName(), csv(answers.statement(asked), StatementQuery.by(query)));
  }

  Timeline timeline(Query query) {
    String name = query.required("book");
    BookView book =
        view.book(name)
            .orElseThrow(() -> new Refusal(HttpStatus.NOT_FOUND, "there is no book " + name));
    String maker = query.required("maker");
    String symbol = query.required("symbol");
    long toNanos =
        query
            .timeNanos("to", answers.zone())
            .orElseGet(
                () ->
                    book.ledger()
                        .map(LedgerStatus::accruedToNanos)
                        .orElseThrow(
                            () -> Query.mustBe("to", "given while the ledger has not begun")));
    long fromNanos =
        query.timeNanos("from", answers.zone()).orElse(Math.max(0, toNanos - USUAL_SPAN.toNanos()));
    if (fromNanos >= toNanos || toNanos - fromNanos > Timeline.LONGEST.toNanos()) {
      throw Query.mustBe("from", "before to, by at most an hour");
    }
    return answers.timeline(new StretchQuery(maker, fromNanos, toNanos, name, symbol));
  }

  static Map<String, @Nullable Object> json(Statement statement, Statement.By by) {
    Map<String, @Nullable Object> json = new StatementExport(statement, by).tree();
    json.put("closed", statement.closing() == null ? null : statement.closing().ts());
    return json;
  }

  static String csv(Statement statement, Statement.By by) {
    StringWriter csv = new StringWriter();
    try {
      new StatementExport(statement, by).csv(csv);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return csv.toString();
  }
}
