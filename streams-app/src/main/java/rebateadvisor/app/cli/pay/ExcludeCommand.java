package rebateadvisor.app.cli.pay;

import java.io.PrintWriter;
import java.math.BigDecimal;
import java.time.Instant;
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
import rebateadvisor.app.cli.output.TextTable;
import rebateadvisor.app.ledger.accrual.Accrual;
import rebateadvisor.app.ledger.accrual.AccrualSelection;
import rebateadvisor.app.ledger.accrual.StatementPeriod;
import rebateadvisor.app.ledger.statement.Correction;
import rebateadvisor.app.ledger.statement.Corrector;
import rebateadvisor.app.ledger.statement.MakerTotals;

@Command(
    name = "exclude",
    description =
        "Takes a past period, such as an outage, out of a book's rebates and obligations by writing"
            + " correcting accruals.",
    footer = {
      "%nExample:",
      "  rebate-advisor exclude SPXW-231024 --bootstrap 127.0.0.1:9092 \\",
      "    --from 2023-10-23T14:05Z --to 2023-10-23T14:20Z --reason 'Gateway outage'"
    })
public final class ExcludeCommand implements Callable<Integer> {
  @Parameters(paramLabel = "BOOK", description = "The book's name.")
  private String book;

  @Option(
      names = "--from",
      required = true,
      paramLabel = "TIME",
      description =
          "The first minute, in ISO 8601. Without an offset it is in the exchange's zone.")
  private String from;

  @Option(
      names = "--to",
      required = true,
      paramLabel = "TIME",
      description = "The minute after the last.")
  private String to;

  @Option(
      names = "--reason",
      required = true,
      paramLabel = "TEXT",
      description = "Why. Statements show it.")
  private String reason;

  @Option(names = "--symbol", paramLabel = "SYMBOL", description = "Only this option.")
  private @Nullable String symbol;

  @Option(names = "--undo", description = "Put these minutes back as the ledger wrote them.")
  private boolean undo;

  @Option(names = "--dry-run", description = "Print the effect, and write nothing.")
  private boolean dryRun;

  @Mixin private AccrualOptions accruals;
  @Spec private CommandSpec spec;

  @Override
  public Integer call() {
    StatementPeriod period = new StatementPeriod(time("--from", from), time("--to", to));
    Corrector corrector =
        new Corrector(
            accruals.log(),
            new AccrualSelection(period, book, accruals.maker(), symbol),
            undo ? Correction.UNDO : Correction.EXCLUDE,
            reason);
    print(period, dryRun ? corrector.plan() : corrector.apply());
    return ExitCode.OK;
  }

  private void print(StatementPeriod period, List<Accrual> corrections) {
    PrintWriter out = spec.commandLine().getOut();
    String span = "from " + period.from() + " to " + period.to();
    if (corrections.isEmpty()) {
      out.printf(
          "Nothing written: no time %s is left to %s.%n", span, undo ? "restore" : "exclude");
      return;
    }
    MakerTotals accounts = new MakerTotals();
    corrections.forEach(accounts::add);
    TextTable.print(
        out,
        undo
            ? List.of("MAKER", "SECONDS RESTORED", "REBATE GIVEN BACK")
            : List.of("MAKER", "SECONDS EXCLUDED", "REBATE TAKEN BACK"),
        accounts.list().stream()
            .map(
                account ->
                    List.of(
                        account.maker(),
                        amount(account.tally().eligibleSeconds()),
                        amount(account.corrected())))
            .toList());
    out.printf(
        "%s %s correcting records %s.%n",
        dryRun ? "Dry run: would write" : "Wrote", corrections.size(), span);
  }

  private String amount(BigDecimal change) {
    return (undo ? change : change.negate()).stripTrailingZeros().toPlainString();
  }

  private Instant time(String flag, String text) {
    return Instant.EPOCH.plusNanos(TimeFlags.nanos(flag, text, accruals.zone()));
  }
}
