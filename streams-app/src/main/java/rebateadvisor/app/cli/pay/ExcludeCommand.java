package rebateadvisor.app.cli.pay;

import java.io.PrintWriter;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import rebateadvisor.app.cli.options.ClusterOptions;
import rebateadvisor.app.cli.output.PrintingCommand;
import rebateadvisor.app.cli.output.TextTable;
import rebateadvisor.app.kafka.KafkaTopicStore;
import rebateadvisor.app.kafka.TopicStore;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.app.ledger.accrual.Accrual;
import rebateadvisor.app.ledger.accrual.StatementPeriod;
import rebateadvisor.app.ledger.settle.Corrections;
import rebateadvisor.app.ledger.settle.Excluder;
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

  @Override
  protected void run() {
    TermsEntry.checked(reason);
    try (KafkaTopicStore topics = accruals.cluster.topics();
        TopicStore.Transaction transaction = dryRun ? null : begin(topics);
        Corrections corrections = new Corrections()) {
      TermsInForce terms =
          TermsInForce.read(topics, TimeFlags.near("--from", from), accruals.cluster.config());
      StatementPeriod period =
          TimeFlags.period(
              from, to, accruals.zone == null ? terms.days(book) : Days.in(accruals.zone));
      TermsEntry.Exclusion command =
          new TermsEntry.Exclusion(
              ClusterOptions.user(),
              book,
              new Accrual.Origin(
                  undo ? Accrual.Action.UNDO : Accrual.Action.EXCLUDE,
                  Instant.now().toString(),
                  period.from().toString(),
                  period.to().toString(),
                  accruals.maker,
                  symbol),
              reason);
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

  private static TopicStore.Transaction begin(TopicStore topics) {
    topics.require(Topics.TERMS);
    return topics.begin();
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
        corrections.sums().stream()
            .map(
                account ->
                    List.of(
                        account.maker(),
                        amount(account.tally().eligibleSeconds()),
                        amount(account.corrected())))
            .toList());
    out.printf(
        "%s %s correcting records %s.%n",
        dryRun ? "Dry run: would write" : "Wrote", corrections.accruals(), span);
  }

  private String amount(BigDecimal change) {
    return (undo ? change : change.negate()).stripTrailingZeros().toPlainString();
  }
}
