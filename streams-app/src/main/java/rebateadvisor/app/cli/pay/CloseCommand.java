package rebateadvisor.app.cli.pay;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import rebateadvisor.app.cli.options.ClusterOptions;
import rebateadvisor.app.cli.options.TimeFlags;
import rebateadvisor.app.cli.output.OutputFiles;
import rebateadvisor.app.cli.output.PrintingCommand;
import rebateadvisor.app.cli.output.TextTable;
import rebateadvisor.app.kafka.KafkaTopicStore;
import rebateadvisor.app.ledger.settle.MonthCloser;
import rebateadvisor.app.ledger.statement.Invoice;
import rebateadvisor.app.ledger.statement.Statement;
import rebateadvisor.solver.model.InvalidInputException;

@Command(
    name = "close",
    description =
        "Settles a month's stale days again, freezes it for good, and writes each firm's invoice."
            + " Later changes to it are adjustments in the next open month.",
    footer = {
      "%nExample:",
      "  rebate-advisor close --month 2023-10 --bootstrap 127.0.0.1:9092 --out invoices"
    })
public final class CloseCommand extends PrintingCommand {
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

  @Override
  protected void run() throws IOException {
    YearMonth whole = TimeFlags.month(month);
    requireDirectory();
    PrintWriter out = out();
    Statement statement;
    try (KafkaTopicStore topics = options.topics();
        SolvedTables tables = new SolvedTables()) {
      MonthCloser closer = new MonthCloser(trust.log(topics), options.config(), tables::schedule);
      statement = closer.close(whole, ClusterOptions.user(), Instant.now());
      SettleCommand.printStale(closer.settledAgain(), "Settled", out);
      warnAll(closer.warnings());
    }
    List<List<String>> rows = new ArrayList<>();
    for (Invoice invoice : Invoice.of(statement)) {
      OutputFiles.write(directory.resolve(invoice.fileName() + ".csv"), invoice.csv());
      OutputFiles.write(directory.resolve(invoice.fileName() + ".html"), invoice.html());
      rows.add(
          List.of(
              invoice.firm(), invoice.total().toPlainString(), invoice.fileName() + ".csv, .html"));
    }
    TextTable.print(out, List.of("FIRM", "OWED", "INVOICE"), rows);
    out.printf(
        "%s (%s) was closed at %s.%n",
        month, statement.zone(), requireNonNull(statement.closing()).ts());
  }

  private void requireDirectory() {
    String refusal = "--out must be a directory that can be written, but is " + directory;
    try {
      Files.createDirectories(directory);
    } catch (IOException e) {
      throw new InvalidInputException(refusal, e);
    }
    if (!Files.isWritable(directory)) {
      throw new InvalidInputException(refusal);
    }
  }
}
