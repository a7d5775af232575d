package rebateadvisor.app.cli.pay;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.YearMonth;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;
import rebateadvisor.app.cli.options.ClusterOptions;
import rebateadvisor.app.cli.output.OutputFiles;
import rebateadvisor.app.cli.output.TextTable;
import rebateadvisor.app.config.LedgerSettings;
import rebateadvisor.app.config.ServiceConfig;
import rebateadvisor.app.kafka.Cluster;
import rebateadvisor.app.kafka.CorrectionWriter;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.app.ledger.accrual.StatementPeriod;
import rebateadvisor.app.ledger.statement.AccrualLog;
import rebateadvisor.app.ledger.statement.Invoice;
import rebateadvisor.app.ledger.statement.Statement;
import rebateadvisor.app.ledger.statement.StatementTerms;
import rebateadvisor.app.ledger.statement.Statements;
import rebateadvisor.app.ledger.topic.DayLog;
import rebateadvisor.solver.model.InvalidInputException;

@Command(
    name = "close",
    description =
        "Freezes a month for good, and writes each firm's invoice. Later changes to it are"
            + " adjustments in the next open month.",
    footer = {
      "%nExample:",
      "  rebate-advisor close --month 2023-10 --bootstrap 127.0.0.1:9092 --out invoices"
    })
public final class CloseCommand implements Callable<Integer> {
  @Option(
      names = "--month",
      required = true,
      paramLabel = "YYYY-MM",
      description =
          "A month that is over. For one that is closed, the same invoices are written again.")
  private String month;

  @Option(
      names = "--out",
      required = true,
      paramLabel = "DIR",
      description = "Where the invoices go, as CSV and as pages to print.")
  private Path directory;

  @Mixin private ClusterOptions options;
  @Mixin private TrustOptions trust;
  @Spec private CommandSpec spec;

  @Override
  public Integer call() {
    YearMonth whole = TimeFlags.month(month);
    Cluster cluster = options.cluster();
    AccrualLog log = trust.log(cluster);
    requireDirectory();
    StatementPeriod nearly = StatementPeriod.of(whole, ZoneOffset.UTC);
    DayLog days =
        Topics.exists(cluster, Topics.DAYS)
            ? DayLog.read(cluster, null, nearly.from())
            : new DayLog(List.of(), List.of());
    // The Kafka properties alone may be all that the config file gives.
    ServiceConfig given = options.config();
    LedgerSettings settings =
        (given.paySettings().contains("\"ledger\"")
                ? given
                : days.settingsAt(nearly.toNanos() - 1).orElse(given))
            .ledger();
    Statement statement;
    try (CorrectionWriter writer = new CorrectionWriter(cluster)) {
      statement =
          new Statements(log)
              .close(whole, StatementTerms.of(settings, settings.zone()), writer, Instant.now());
    }
    List<List<String>> rows = new ArrayList<>();
    for (Invoice invoice : Invoice.of(statement)) {
      OutputFiles.write(directory.resolve(invoice.fileName() + ".csv"), invoice.csv());
      OutputFiles.write(directory.resolve(invoice.fileName() + ".html"), invoice.html());
      rows.add(
          List.of(
              invoice.firm(), invoice.total().toPlainString(), invoice.fileName() + ".csv, .html"));
    }
    PrintWriter out = spec.commandLine().getOut();
    TextTable.print(out, List.of("FIRM", "OWED", "INVOICE"), rows);
    out.printf(
        "%s (%s) was closed at %s.%n",
        month, statement.zone(), requireNonNull(statement.closing()).ts());
    List<String> unsettled =
        days.unsettled(statement.period().fromNanos(), statement.period().toNanos());
    if (!unsettled.isEmpty()) {
      Warnings.print(
          List.of(
              "these days are not settled, so what settle finds will be an adjustment in a later"
                  + " month: "
                  + String.join(", ", unsettled)),
          spec.commandLine().getErr());
    }
    return ExitCode.OK;
  }

  private void requireDirectory() {
    try {
      Files.createDirectories(directory);
    } catch (IOException e) {
      throw new InvalidInputException(
          "--out must be a directory that can be written, but is " + directory, e);
    }
    if (!Files.isWritable(directory)) {
      throw new InvalidInputException(
          "--out must be a directory that can be written, but is " + directory);
    }
  }
}
