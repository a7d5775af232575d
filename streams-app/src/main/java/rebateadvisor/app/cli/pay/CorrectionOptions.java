package rebateadvisor.app.cli.pay;

import java.time.Instant;
import java.time.ZoneOffset;
import picocli.CommandLine.Option;
import rebateadvisor.app.cli.options.TimeFlags;
import rebateadvisor.app.config.ServiceConfig;
import rebateadvisor.app.kafka.TopicStore;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.app.ledger.accrual.StatementPeriod;
import rebateadvisor.app.ledger.statement.TermsInForce;
import rebateadvisor.app.ledger.terms.Days;
import rebateadvisor.app.ledger.terms.TermsEntry;

/** The flags that say which minutes an operator corrects, and why. */
final class CorrectionOptions {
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
      description = "Why. The log of terms keeps it, and statements show an exclusion's.")
  private String reason;

  String span() {
    return "from " + from + " to " + to;
  }

  String reason() {
    return TermsEntry.checked(reason);
  }

  /** Those that can bear on these minutes. */
  TermsInForce terms(TopicStore topics, ServiceConfig config) {
    topics.require(Topics.TERMS);
    return TermsInForce.read(
        topics, Instant.EPOCH.plusNanos(TimeFlags.nanos("--from", from, ZoneOffset.UTC)), config);
  }

  StatementPeriod period(Days days) {
    return new StatementPeriod(
        Instant.EPOCH.plusNanos(TimeFlags.nanos("--from", from, days)),
        Instant.EPOCH.plusNanos(TimeFlags.nanos("--to", to, days)));
  }
}
