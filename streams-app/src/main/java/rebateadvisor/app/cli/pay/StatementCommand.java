package rebateadvisor.app.cli.pay;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.time.LocalDate;
import java.time.YearMonth;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import rebateadvisor.app.cli.options.TimeFlags;
import rebateadvisor.app.cli.output.PrintingCommand;
import rebateadvisor.app.kafka.KafkaTopicStore;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.app.ledger.statement.Statement;
import rebateadvisor.app.ledger.statement.Statements;
import rebateadvisor.solver.model.InvalidInputException;

@Command(
    name = "statement",
    description =
        "Prints each maker's presence, quoting and rebate in each book, for a day or a month to"
            + " date.",
    footer = {
      "%nExample:",
      "  rebate-advisor statement --bootstrap 127.0.0.1:9092 --month 2023-10"
    })
public final class StatementCommand extends PrintingCommand {

  @Option(names = "--day", paramLabel = "YYYY-MM-DD", description = "A day in the exchange's zone.")
  private @Nullable String day;

  @Option(names = "--month", paramLabel = "YYYY-MM", description = "A month, to date, instead.")
  private @Nullable String month;

  @Option(names = "--book", paramLabel = "NAME", description = "Only this book.")
  private @Nullable String book;

  @Mixin private StatementFormat format;

  @Mixin private AccrualOptions accruals;

  @Override
  protected void run() throws IOException {
    if ((day == null) == (month == null)) {
      throw new InvalidInputException("give one of --day and --month");
    }
    LocalDate date = day == null ? null : TimeFlags.day("--day", day);
    YearMonth whole = date == null ? TimeFlags.month(requireNonNull(month)) : YearMonth.from(date);
    try (KafkaTopicStore topics = accruals.cluster.topics()) {
      Statements statements =
          new Statements(
              accruals.trust.log(topics), accruals.cluster.config(), whole, accruals.zone);
      if (format.by == Statement.By.MAKER) {
        statements.showByMakerOnly();
      }
      Statement statement =
          date != null
              ? statements.ofDay(date, book, accruals.maker)
              : statements.ofMonth(book, accruals.maker);
      printNotes(statements, statement);
      format.print(statement, out());
    }
  }

  private void printNotes(Statements statements, Statement statement) {
    warnAll(statements.warnings());
    if (statement.closing() == null && !statements.terms().isReadable()) {
      warn(
          "the zone, firms and pay rules are those of --config, as "
              + Topics.TERMS
              + " is missing or hidden from this Kafka user");
    }
    if (statement.paysByTheMonth()) {
      note(Statement.BY_THE_MONTH);
    }
    if (!statements.statusReadable()) {
      note(
          "how far the ledger has got is not known, nor whether a month is closed, as this"
              + " Kafka user cannot read "
              + Topics.STATUS);
    } else if (statement.closing() != null) {
      note(
          "%s was closed at %s; later changes are adjustments in the next open month"
              .formatted(statement.closing().month(), statement.closing().ts()));
    } else if (statement.ledgers().isEmpty()) {
      note(
          "the ledger has not begun "
              + (book == null ? "any book, or none is still" : "this book, or it is no longer")
              + " in service");
    }
    if (accruals.zone != null && !statement.zone().equals(accruals.zone)) {
      note("the month is in " + statement.zone() + ", in which it was closed");
    }
    if (statement.accounts().isEmpty()) {
      note("no accrual matches, so the statement is empty");
    }
  }
}
