package rebateadvisor.app.cli.pay;

import java.util.HashSet;
import java.util.Set;
import picocli.CommandLine.Option;
import rebateadvisor.app.kafka.TopicStore;
import rebateadvisor.app.ledger.statement.AccrualLog;

/** The flags by which an operator vouches for a topic that is not whole. */
final class TrustOptions {
  @Option(
      names = "--skip-record",
      paramLabel = "PARTITION:OFFSET",
      description = "Pass over this record if it is unreadable. May be repeated.")
  private Set<String> skipped = new HashSet<>();

  @Option(
      names = "--allow-trimmed",
      description = "Go on although old records of a topic have been deleted.")
  private boolean mayBeTrimmed;

  boolean mayBeTrimmed() {
    return mayBeTrimmed;
  }

  AccrualLog log(TopicStore topics) {
    return new AccrualLog(topics, skipped, mayBeTrimmed);
  }
}
