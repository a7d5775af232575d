package rebateadvisor.app.cli.pay;

import java.io.PrintWriter;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import rebateadvisor.app.cli.options.ClusterOptions;
import rebateadvisor.app.cli.output.PrintingCommand;
import rebateadvisor.app.cli.output.TextTable;
import rebateadvisor.app.config.LedgerSettings;
import rebateadvisor.app.kafka.KafkaTopicStore;
import rebateadvisor.app.kafka.TopicStore;
import rebateadvisor.app.ledger.accrual.AccrualSelection;
import rebateadvisor.app.ledger.accrual.StatementPeriod;
import rebateadvisor.app.ledger.settle.Corrections;
import rebateadvisor.app.ledger.settle.Excluder;
import rebateadvisor.app.ledger.statement.MakerTotal;
import rebateadvisor.app.ledger.statement.TermsInForce;
import rebateadvisor.app.ledger.terms.Days;
import rebateadvisor.app.ledger.terms.TermsEntry;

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
public final class ExcludeCommand extends PrintingCommand {
  @Parameters(paramLabel = "BOOK", description = "The book's name.")
  private String book;

  @Mixin private CorrectionOptions correction;

  @Option(names = "--symbol", paramLabel = "SYMBOL", description = "Only this option.")
  private @Nullable String symbol;

  @Option(names = "--undo", description = "Put these minutes back as the ledger wrote them.")
  private boolean undo;

  @Option(names = "--dry-run", description = "Print the effect, and write nothing.")
  private boolean dryRun;

  @Mixin private AccrualOptions accruals;

  @Override
  protected void run() {
    String reason = correction.reason();
    if (!dryRun) {
      accruals.cluster.requireApproval(
          LedgerSettings.Guarded.EXCLUSIONS,
          "%s %s, %s, maker %s, option %s, zone %s: %s"
              .formatted(
                  undo ? "Restore" : "Exclude",
                  book,
                  correction.span(),
                  Objects.toString(accruals.maker, "any"),
                  Objects.toString(symbol, "any"),
                  Objects.toString(accruals.zone, "the exchange's"),
                  reason));
    }
    try (KafkaTopicStore topics = accruals.cluster.topics();
        TopicStore.Transaction transaction = dryRun ? null : topics.begin();
        Corrections corrections = new Corrections()) {
      TermsInForce terms = correction.terms(topics, accruals.cluster.config());
      StatementPeriod period =
          correction.period(accruals.zone == null ? terms.days(book) : Days.in(accruals.zone));
      AccrualSelection selection = new AccrualSelection(period, book, accruals.maker, symbol);
      TermsEntry.Exclusion command =
          TermsEntry.Exclusion.of(selection, undo, reason, ClusterOptions.user(), Instant.now());
      Excluder excluder = new Excluder(accruals.trust.log(topics), terms.log());
      excluder.plan(command, corrections);
      if (transaction != null) {
        corrections.commit(transaction);
        excluder.catchUp(command, transaction);
      }
      warnAll(terms.disagreement(terms.settingsBefore(period.toNanos())));
      print(period, corrections);
    }
  }

  private void print(StatementPeriod period, Corrections corrections) {
    PrintWriter out = out();
    String span = "from " + period.from() + " to " + period.to();
    if (corrections.accruals() == 0) {
      out.printf(
          "%s: no time %s is left to %s.%n",
          dryRun || corrections.isEmpty() ? "Nothing written" : "Logged, with no correcting record",
          span,
          undo ? "restore" : "exclude");
      return;
    }

    TextTable.print(
        out,
        undo
            ? List.of("MAKER", "SECONDS RESTORED", "REBATE GIVEN BACK")
            : List.of("MAKER", "SECONDS EXCLUDED", "REBATE TAKEN BACK"),
        corrections.sums().stream().map(this::row).toList());
    out.printf(
        "%s %s correcting records %s.%n",
        dryRun ? "Dry run: would write" : "Wrote", corrections.accruals(), span);
  }

  private List<String> row(MakerTotal account) {
    return List.of(
        account.maker(), amount(account.tally().eligibleSeconds()), amount(account.corrected()));
  }

  private String amount(BigDecimal change) {
    return (undo ? change : change.negate()).stripTrailingZeros().toPlainString();
  }
}
