package rebateadvisor.app.cli.pay;

import java.math.BigDecimal;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import rebateadvisor.app.cli.options.ClusterOptions;
import rebateadvisor.app.cli.options.TimeFlags;
import rebateadvisor.app.cli.output.PrintingCommand;
import rebateadvisor.app.cli.output.TextTable;
import rebateadvisor.app.config.LedgerSettings;
import rebateadvisor.app.kafka.KafkaTopicStore;
import rebateadvisor.app.kafka.TopicStore;
import rebateadvisor.app.ledger.settle.Adjuster;
import rebateadvisor.app.ledger.terms.TermsEntry;
import rebateadvisor.app.ledger.topic.LedgerTopics;

@Command(
    name = "adjust",
    description =
        "Credits or debits a firm by hand, as for a settled dispute. It becomes a line of the"
            + " firm's invoice for a month that is not closed.",
    footer = {
      "%nExample:",
      "  rebate-advisor adjust --firm ALPHA --amount 250 --reason 'Dispute 17' \\",
      "    --bootstrap 127.0.0.1:9092"
    })
public final class AdjustCommand extends PrintingCommand {
  @Option(
      names = "--firm",
      required = true,
      paramLabel = "NAME",
      description = "A firm, or a maker who is in none.")
  private String firm;

  @Option(
      names = "--amount",
      required = true,
      paramLabel = "MONEY",
      description = "To pay the firm; if negative, to take from it.")
  private BigDecimal amount;

  @Option(
      names = "--reason",
      required = true,
      paramLabel = "TEXT",
      description = "Why. The audit trail keeps it, and the firm does not see it.")
  private String reason;

  @Option(
      names = "--month",
      paramLabel = "YYYY-MM",
      description =
          "Whose invoice has it. Default: the month after the last that was closed, or else the"
              + " ledger's.")
  private @Nullable String month;

  @Mixin private ClusterOptions options;
  @Mixin private TrustOptions trust;

  @Override
  protected void run() {
    try (KafkaTopicStore topics = options.topics()) {
      // Once before asking, so that nobody approves what would then be refused.
      TermsEntry.Adjustment asked = plan(topics);
      options.requireApproval(
          LedgerSettings.Guarded.ADJUSTMENTS,
          "Adjust %s by %s in %s: %s"
              .formatted(firm, amount.toPlainString(), asked.month(), reason));
      try (TopicStore.Transaction transaction = topics.begin()) {
        TermsEntry.Adjustment entry = plan(topics);
        transaction.send(LedgerTopics.record(entry));
        transaction.commit();
        out()
            .println(
                TextTable.plain(
                    "The invoice of %s for %s changes by %s."
                        .formatted(firm, entry.month(), amount.toPlainString())));
      }
    }
  }

  private TermsEntry.Adjustment plan(TopicStore topics) {
    return new Adjuster(trust.log(topics), options.config())
        .plan(
            firm,
            amount,
            month == null ? null : TimeFlags.month(month),
            TermsEntry.checked(reason),
            ClusterOptions.user(),
            Instant.now());
  }
}
