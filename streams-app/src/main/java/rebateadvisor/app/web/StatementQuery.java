package rebateadvisor.app.web;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.YearMonth;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.config.ServiceConfig;
import rebateadvisor.app.kafka.Cluster;
import rebateadvisor.app.kafka.KafkaTopicStore;
import rebateadvisor.app.ledger.statement.AccrualLog;
import rebateadvisor.app.ledger.statement.Statement;
import rebateadvisor.app.ledger.statement.Statements;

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

  /** Reads the topics, so it can take long. */
  Statement read(Cluster cluster) {
    try (KafkaTopicStore topics = new KafkaTopicStore(cluster)) {
      Statements statements =
          new Statements(
              new AccrualLog(topics, Set.of(), false), ServiceConfig.defaults(), month, null);
      return day == null ? statements.ofMonth(book, null) : statements.ofDay(day, book, null);
    }
  }

  String fileName() {
    return "statement-" + (day == null ? month.toString() : day.toString()) + ".csv";
  }
}
