package rebateadvisor.app.web;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.YearMonth;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.ledger.statement.Statement;
import rebateadvisor.app.ledger.statement.StatementExport;

/**
 * Which statement a request asks for.
 *
 * @param day null for the whole month
 * @param book null for all
 */
record StatementQuery(YearMonth month, @Nullable LocalDate day, @Nullable String book) {
  static StatementQuery of(Query query) {
    String period = query.required("period");
    try {
      if (period.matches("\\d{4}-\\d\\d(-\\d\\d)?")) {
        return new StatementQuery(
            YearMonth.parse(period.substring(0, "2023-10".length())),
            period.length() > "2023-10".length() ? LocalDate.parse(period) : null,
            query.text("book").orElse(null));
      }
    } catch (DateTimeException noSuchDate) {
      /* Refused below. */
    }
    throw Query.mustBe("period", "a day such as 2023-10-23, or a month such as 2023-10");
  }

  static Statement.By by(Query query) {
    return switch (query.text("by").orElse("maker")) {
      case "maker" -> Statement.By.MAKER;
      case "firm" -> Statement.By.FIRM;
      default -> throw Query.mustBe("by", "maker or firm");
    };
  }

  Download download(StatementExport export) {
    return new Download(
        "statement-" + (day == null ? month.toString() : day.toString()) + ".csv", export.csv());
  }
}
