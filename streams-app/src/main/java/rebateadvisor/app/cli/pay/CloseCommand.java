package rebateadvisor.app.cli.pay;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import rebateadvisor.app.cli.options.ClusterOptions;
import rebateadvisor.app.cli.options.TimeFlags;
import rebateadvisor.app.cli.output.OutputFiles;
import rebateadvisor.app.cli.output.PrintingCommand;
import rebateadvisor.app.cli.output.TextTable;
import rebateadvisor.app.kafka.DryRunTopics;
import rebateadvisor.app.kafka.KafkaTopicStore;
import rebateadvisor.app.ledger.cases.CaseFile;
import rebateadvisor.app.ledger.settle.MonthCloser;
import rebateadvisor.app.ledger.statement.Invoice;
import rebateadvisor.app.ledger.statement.Statement;
import rebateadvisor.solver.model.InvalidInputException;

@Command(
    name = "close",
    description =
        "Settles what is left of a month, freezes it for good, and writes each firm's invoice."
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
      paramLabel = "DIR",
      description = "Where the invoices go, as CSV and as pages to print. A dry run needs none.")
  private @Nullable Path directory;

  @Option(names = "--dry-run", description = "Show the invoices, and write nothing.")
  private boolean dryRun;

  @Mixin private ClusterOptions options;
  @Mixin private TrustOptions trust;

  @Override
  protected void run() throws IOException {
    YearMonth whole = TimeFlags.month(month);
    if (!dryRun && directory == null) {
      throw new InvalidInputException("--out must be given, unless this is a dry run");
    }
    Path out = dryRun ? null : directory;
    if (out != null) {
      OutputFiles.requireDirectory(out);
    }
    try (KafkaTopicStore topics = options.topics();
        SolvedTables tables = new SolvedTables()) {
      MonthCloser closer =
          new MonthCloser(
              trust.log(dryRun ? new DryRunTopics(topics) : topics),
              options.config(),
              tables::schedule);
      Instant now = Instant.now();
      Statement statement;
      try {
        statement = closer.close(whole, ClusterOptions.user(), now);
      } finally {
        SettleCommand.printDone(closer.settled(), dryRun, out());
      }
      warnAll(closer.warnings());
      String closed = requireNonNull(statement.closing()).ts();
      boolean draft = dryRun && closed.equals(now.toString());
      issue(Invoice.of(statement), out);
      for (CaseFile file : closer.openCases()) {
        out()
            .println(
                TextTable.plain(
                    "Case %s, about %s, is open. %s"
                        .formatted(file.id(), file.subject(), file.cause())));
      }
      out()
          .println(
              draft
                  ? "Dry run: nothing is closed."
                  : "%s (%s) was closed at %s.".formatted(month, statement.zone(), closed));
    }
  }

  /** With no directory, it prints their lines. */
  private void issue(List<Invoice> invoices, @Nullable Path into) {
    List<List<String>> rows = new ArrayList<>();
    TextTable lines = new TextTable("FIRM", "LINE", "BOOK", "MAKER", "AMOUNT");
    for (Invoice invoice : invoices) {
      if (into != null) {
        OutputFiles.write(into.resolve(invoice.fileName() + ".csv"), invoice.csv());
        OutputFiles.write(into.resolve(invoice.fileName() + ".html"), invoice.html());
      }
      invoice.lines().stream()
          .filter(line -> line.included() == null)
          .forEach(
              line ->
                  lines.add(
                      invoice.firm(),
                      line.kind(),
                      line.book(),
                      line.maker(),
                      line.amount().toPlainString()));
      rows.add(
          List.of(
              invoice.firm(),
              invoice.total().toPlainString(),
              into == null ? "-" : invoice.fileName() + ".csv, .html",
              invoice.rounded(invoice.result().holds().held()).toPlainString()));
    }
    if (into == null) {
      lines.print(out());
      out().println();
    }
    TextTable.print(out(), List.of("FIRM", "OWED", "INVOICE", "HELD"), rows);
  }
}
