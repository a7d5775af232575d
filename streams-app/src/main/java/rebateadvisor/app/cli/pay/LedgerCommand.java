package rebateadvisor.app.cli.pay;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import rebateadvisor.app.alert.Alert;
import rebateadvisor.app.alert.AlertKind;
import rebateadvisor.app.cli.options.ConfigOption;
import rebateadvisor.app.cli.options.DataFormatOptions;
import rebateadvisor.app.cli.output.OutputFiles;
import rebateadvisor.app.cli.output.PrintingCommand;
import rebateadvisor.app.config.ExchangeDays;
import rebateadvisor.app.config.ServiceConfig;
import rebateadvisor.app.ledger.accrual.Accrual;
import rebateadvisor.app.ledger.accrual.StatementPeriod;
import rebateadvisor.app.ledger.past.FileLedger;
import rebateadvisor.app.ledger.statement.FirmJudge;
import rebateadvisor.app.ledger.statement.MakerTotals;
import rebateadvisor.app.ledger.statement.MonthSpend;
import rebateadvisor.app.ledger.statement.Statement;
import rebateadvisor.app.ledger.statement.StatementTerms;
import rebateadvisor.app.models.catalog.PaySchedule;
import rebateadvisor.solver.model.InvalidInputException;

@Command(
    name = "ledger",
    description =
        "Prints the statement that recorded events earn, with no Kafka. Late events count at their"
            + " own time, and a bust undoes its fill.",
    footer = {
      "%nExample:",
      "  rebate-advisor ledger market.csv makers.jsonl --tables spxw-tables \\",
      "    --config service.yaml --alerts alerts.jsonl"
    })
public final class LedgerCommand extends PrintingCommand {
  @Parameters(arity = "1..*", paramLabel = "DATA", description = DataFormatOptions.FILES)
  private List<Path> data;

  @Option(
      names = "--alerts",
      paramLabel = "FILE.jsonl",
      description = "Write the alerts here, stamped with event time.")
  private @Nullable Path alertsFile;

  @Option(
      names = "--existing",
      description =
          "Pay by the model's rebate.existing, to every maker and with no daily cap, for"
              + " comparison.")
  private boolean existing;

  @Option(
      names = "--accruals",
      paramLabel = "FILE.jsonl",
      description = "Write every accrual here, as review reads them.")
  private @Nullable Path accrualsFile;

  @Mixin private TablesOption tables;
  @Mixin private ConfigOption config;
  @Mixin private StatementFormat format;
  @Mixin private DataFormatOptions dataFormat = new DataFormatOptions();

  @Override
  protected void run() throws IOException {
    ServiceConfig settings = config.read();
    if (alertsFile != null) {
      OutputFiles.requireWritable("--alerts", alertsFile, data);
    }
    if (accrualsFile != null) {
      OutputFiles.requireWritable("--accruals", accrualsFile, data);
    }
    Map<YearMonth, MonthSpend> months = new TreeMap<>();
    MakerTotals accounts = new MakerTotals();
    StatementTerms terms = StatementTerms.of(settings.ledger(), settings.ledger().zone());
    FirmJudge firms = new FirmJudge(terms);
    ExchangeDays days = settings.ledger().days();
    LongSummaryStatistics minutes = new LongSummaryStatistics();
    List<Alert> alerts = new ArrayList<>();
    try (SolvedTables solved = new SolvedTables();
        FileLedger ledger = tables.read(data, dataFormat, settings, solved, this);
        OutputStream records =
            accrualsFile == null
                ? null
                : new BufferedOutputStream(Files.newOutputStream(accrualsFile))) {
      warnAll(
          ledger.run(
              existing ? PaySchedule::existing : PaySchedule::of,
              Long.MAX_VALUE,
              accrual -> {
                accounts.add(accrual, terms);
                LocalDate day = days.dayOf(accrual.minute());
                firms.add(accrual, day);
                minutes.accept(accrual.minute().getEpochSecond());
                months
                    .computeIfAbsent(
                        YearMonth.from(day), unused -> new MonthSpend(settings.ledger()))
                    .accept(accrual);
                if (records != null) {
                  write(accrual, records);
                }
              },
              alerts::add,
              null));
    }
    if (minutes.getCount() == 0) {
      throw new InvalidInputException(
          "nothing accrues, as the data has no maker's event before the last market event of an"
              + " option that has not expired");
    }
    String end = Instant.ofEpochSecond(minutes.getMax()).plus(Accrual.LENGTH).toString();
    AlertKind budget = AlertKind.MONTH_OVER_BUDGET;
    months
        .values()
        .forEach(
            month ->
                month
                    .passes(1)
                    .ifPresent(
                        message ->
                            alerts.add(
                                new Alert(
                                    end,
                                    budget,
                                    Alert.State.RAISED,
                                    budget.severity(),
                                    "",
                                    "",
                                    message))));
    report(alerts);
    StatementPeriod period =
        new StatementPeriod(
            Instant.ofEpochSecond(minutes.getMin()),
            Instant.ofEpochSecond(minutes.getMax()).plus(Accrual.LENGTH));
    format.print(
        new Statement(
            period, terms, accounts.list(), firms.results(), new TreeMap<>(), null, false),
        out());
  }

  private static void write(Accrual accrual, OutputStream out) {
    try {
      out.write(accrual.write());
      out.write('\n');
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void report(List<Alert> alerts) {
    if (alertsFile != null) {
      OutputFiles.write(
          alertsFile,
          alerts.stream()
              .map(alert -> new String(Alert.FORMAT.writeRecord(alert), UTF_8) + "\n")
              .collect(Collectors.joining()));
      return;
    }
    String kinds =
        alerts.stream()
            .map(alert -> alert.kind().label())
            .distinct()
            .sorted()
            .collect(Collectors.joining(", "));
    if (!kinds.isEmpty()) {
      note("alerts were raised (" + kinds + "); --alerts FILE.jsonl writes them");
    }
  }
}
