package rebateadvisor.app.cli.pay;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;
import rebateadvisor.app.cli.options.ClusterOptions;
import rebateadvisor.app.cli.options.DataFormatOptions;
import rebateadvisor.app.cli.output.ReadProgress;
import rebateadvisor.app.cli.output.TextTable;
import rebateadvisor.app.kafka.Cluster;
import rebateadvisor.app.kafka.CorrectionWriter;
import rebateadvisor.app.ledger.accrual.AccrualMeasure;
import rebateadvisor.app.ledger.settle.ClusterPast;
import rebateadvisor.app.ledger.settle.Settler;
import rebateadvisor.app.ledger.statement.AccrualLog;
import rebateadvisor.app.ledger.statement.MakerTotal;
import rebateadvisor.precompute.marketdata.EventFiles;
import rebateadvisor.solver.model.InvalidInputException;

@Command(
    name = "settle",
    description =
        "Runs a day again with its late events and busts, writes the differences as correcting"
            + " accruals, and archives what it used.",
    footer = {
      "%nExample:",
      "  rebate-advisor settle --day 2023-10-23 --bootstrap 127.0.0.1:9092 --dry-run"
    })
public final class SettleCommand implements Callable<Integer> {
  @Option(
      names = "--day",
      required = true,
      paramLabel = "YYYY-MM-DD",
      description = "A day in the ledger's zone.")
  private String day;

  @Parameters(
      arity = "0..*",
      paramLabel = "DATA",
      description =
          "The day's corrected events, the market's and the makers', in place of the input topics.")
  private List<Path> data = new ArrayList<>();

  @Option(names = "--book", paramLabel = "NAME", description = "Only this book.")
  private @Nullable String book;

  @Option(
      names = "--from-topics",
      description = "Use the topics for a day that was settled from files.")
  private boolean fromTopics;

  @Option(names = "--dry-run", description = "Print the effect, and write nothing.")
  private boolean dryRun;

  @Mixin private ClusterOptions options;
  @Mixin private TrustOptions trust;
  @Mixin private DataFormatOptions format = new DataFormatOptions();
  @Spec private CommandSpec spec;

  @Override
  public Integer call() throws IOException {
    LocalDate date = TimeFlags.day(day);
    if (fromTopics && !data.isEmpty()) {
      throw new InvalidInputException("give data files or --from-topics, but not both");
    }
    Cluster cluster = options.cluster();
    PrintWriter err = spec.commandLine().getErr();
    AccrualLog log = trust.log(cluster);
    try (ReadProgress progress = ReadProgress.of(data, err);
        EventFiles files = data.isEmpty() ? null : format.open(data, progress);
        CorrectionWriter writer = dryRun ? null : new CorrectionWriter(cluster);
        SolvedTables tables = new SolvedTables();
        Settler settler =
            new Settler(
                new ClusterPast(
                    cluster,
                    options.config(),
                    book,
                    date.atStartOfDay().toInstant(ZoneOffset.UTC),
                    tables::open),
                log,
                new Settler.Request(date, files, fromTopics, trust.mayBeTrimmed()))) {
      settler.plan();
      boolean wrote = writer != null && settler.write(writer);
      Warnings.print(settler.warnings(), err);
      print(settler, wrote);
    }
    return ExitCode.OK;
  }

  private void print(Settler settler, boolean wrote) {
    PrintWriter out = spec.commandLine().getOut();
    if (settler.records() == 0) {
      out.printf(
          "No correction is needed for %s.%s%n",
          day, dryRun ? "" : wrote ? " Its events are archived." : " Nothing written.");
      return;
    }
    TextTable.print(
        out,
        List.of("BOOK", "MAKER", "CHANGE IN REBATE", "CHANGE IN FILLS"),
        settler.changes().stream()
            .map(
                account ->
                    List.of(
                        account.book(),
                        account.maker(),
                        change(account, AccrualMeasure.REBATE),
                        change(account, AccrualMeasure.FILLS)))
            .toList());
    out.printf(
        "%s %s correcting records for %s.%n",
        dryRun ? "Dry run: would write" : "Wrote", settler.records(), day);
  }

  private static String change(MakerTotal account, AccrualMeasure measure) {
    return account.tally().get(measure).stripTrailingZeros().toPlainString();
  }
}
