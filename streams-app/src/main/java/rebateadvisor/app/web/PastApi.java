package rebateadvisor.app.web;

import io.javalin.http.Context;
import io.javalin.http.HttpStatus;
import java.io.IOException;
import java.io.StringWriter;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.LocalDate;
import java.time.YearMonth;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.ledger.LedgerStatus;
import rebateadvisor.app.ledger.past.StretchQuery;
import rebateadvisor.app.ledger.statement.Statement;
import rebateadvisor.app.ledger.statement.StatementExport;
import rebateadvisor.app.web.view.BookView;
import rebateadvisor.app.web.view.ClusterView;
import rebateadvisor.precompute.events.BadEventException;
import rebateadvisor.precompute.events.Timestamps;

/** The API's answers about the past: statements and timelines. */
record PastApi(ClusterView view, PastAnswers answers) {
  private static final Duration USUAL_SPAN = Duration.ofMinutes(5);

  Map<String, @Nullable Object> statement(Query query) {
    Statement statement = statementOf(query);
    Map<String, @Nullable Object> json = new StatementExport(statement, by(query)).tree();
    json.put("closed", statement.closing() == null ? null : statement.closing().ts());
    return json;
  }

  void download(Context http) throws IOException {
    Query query = new Query(http);
    Statement statement = statementOf(query);
    StringWriter csv = new StringWriter();
    new StatementExport(statement, by(query)).csv(csv);
    // It has been read as a date, so it is safe in a header.
    http.contentType("text/csv; charset=utf-8")
        .header(
            "Content-Disposition",
            "attachment; filename=statement-" + query.required("period") + ".csv")
        .result(csv.toString());
  }

  Timeline timeline(Query query) {
    String name = query.required("book");
    BookView book =
        view.book(name)
            .orElseThrow(() -> new Refusal(HttpStatus.NOT_FOUND, "there is no book " + name));
    String maker = query.required("maker");
    String symbol = query.required("symbol");
    long toNanos =
        time(query, "to")
            .orElseGet(
                () ->
                    book.ledger()
                        .map(LedgerStatus::accruedToNanos)
                        .orElseThrow(
                            () -> Query.mustBe("to", "given while the ledger has not begun")));
    long fromNanos = time(query, "from").orElse(Math.max(0, toNanos - USUAL_SPAN.toNanos()));
    if (fromNanos >= toNanos || toNanos - fromNanos > Timeline.LONGEST.toNanos()) {
      throw Query.mustBe("from", "before to, by at most an hour");
    }
    return answers.timeline(new StretchQuery(maker, fromNanos, toNanos, name, symbol));
  }

  private Statement statementOf(Query query) {
    String period = query.required("period");
    try {
      if (period.matches("\\d{4}-\\d\\d(-\\d\\d)?")) {
        return answers.statement(
            YearMonth.parse(period.substring(0, "2023-10".length())),
            period.length() > "2023-10".length() ? LocalDate.parse(period) : null,
            query.text("book").orElse(null));
      }
    } catch (DateTimeException noSuchDate) {
      /* Refused below. */
    }
    throw Query.mustBe("period", "a day such as 2023-10-23, or a month such as 2023-10");
  }

  private static Statement.By by(Query query) {
    return switch (query.text("by").orElse("maker")) {
      case "maker" -> Statement.By.MAKER;
      case "firm" -> Statement.By.FIRM;
      default -> throw Query.mustBe("by", "maker or firm");
    };
  }

  private Optional<Long> time(Query query, String name) {
    try {
      return query.text(name).map(text -> Timestamps.parse(text, answers.zone()));
    } catch (BadEventException e) {
      throw Query.mustBe(name, "a time such as 2023-10-23T13:30:00Z");
    }
  }
}
