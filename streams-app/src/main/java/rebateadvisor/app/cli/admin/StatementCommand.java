package rebateadvisor.app.cli.admin;

import java.io.IOException;
import java.io.PrintWriter;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.YearMonth;
import java.time.ZoneId;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;
import rebateadvisor.app.cli.output.StrictOutput;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.app.ledger.LedgerStatus;
import rebateadvisor.app.ledger.statement.AccrualLog;
import rebateadvisor.app.ledger.statement.AccrualSelection;
import rebateadvisor.app.ledger.statement.MakerTotals;
import rebateadvisor.app.ledger.statement.Statement;
import rebateadvisor.app.ledger.statement.StatementExport;
import rebateadvisor.app.ledger.statement.StatementPeriod;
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
public final class StatementCommand implements Callable<Integer> {
  enum Format {
    TABLE,
    CSV,
    JSON
  }

  @Option(names = "--day", paramLabel = "YYYY-MM-DD", description = "A day in the exchange's zone.")
  private @Nullable String day;

  @Option(names = "--month", paramLabel = "YYYY-MM", description = "A month, to date, instead.")
  private @Nullable String month;

  @Option(names = "--book", paramLabel = "NAME", description = "Only this book.")
  private @Nullable String book;

  @Option(
      names = "--format",
      paramLabel = "table|csv|json",
      description = "The table rounds; CSV and JSON are exact. Default: table.")
  private Format format = Format.TABLE;

  @Mixin private AccrualOptions accruals;
  @Spec private CommandSpec spec;

  @Override
  public Integer call() throws IOException {
    ZoneId zone = accruals.zone();
    StatementPeriod period = period(zone);
    MakerTotals accounts = new MakerTotals();
    AccrualLog log = accruals.log();
    SortedMap<String, LedgerStatus> ledgers = ledgers(log);
    log.read(new AccrualSelection(period, book, accruals.maker(), null), accounts::add);
    Statement statement =
        new Statement(period, zone, accruals.minPresence(), accounts.list(), ledgers);
    if (statement.accounts().isEmpty()) {
      spec.commandLine().getErr().println("note: no accrual matches, so the statement is empty");
    }
    PrintWriter out = spec.commandLine().getOut();
    switch (format) {
      case TABLE -> new StatementTable(statement, out).print();
      case CSV -> new StatementExport(statement).csv(out);
      case JSON -> new StatementExport(statement).json(out);
    }
    if (!StrictOutput.goesToPipe() || !out.checkError()) {
      new StrictOutput(out).flush();
    }
    return ExitCode.OK;
  }

  private SortedMap<String, LedgerStatus> ledgers(AccrualLog log) {
    PrintWriter err = spec.commandLine().getErr();
    SortedMap<String, LedgerStatus> ledgers = log.ledgers().orElse(null);
    if (ledgers == null) {
      err.println(
          "note: how far the ledger has got is not known, as this Kafka user cannot read "
              + Topics.STATUS);
      return new TreeMap<>();
    }
    ledgers.keySet().removeIf(name -> book != null && !book.equals(name));
    if (ledgers.isEmpty()) {
      err.println(
          "note: the ledger has not begun "
              + (book == null ? "any book that is" : "this book, or it is no longer")
              + " in service");
    }
    return ledgers;
  }

  private StatementPeriod period(ZoneId zone) {
    try {
      if (day != null && month == null) {
        return StatementPeriod.of(LocalDate.parse(day), zone);
      }
      if (month != null && day == null) {
        return StatementPeriod.of(YearMonth.parse(month), zone);
      }
    } catch (DateTimeException e) {
      throw new InvalidInputException(
          day != null
              ? "--day must be a date such as 2023-10-23, but is " + day
              : "--month must be a month such as 2023-10, but is " + month,
          e);
    }
    throw new InvalidInputException("give one of --day and --month");
  }
}
