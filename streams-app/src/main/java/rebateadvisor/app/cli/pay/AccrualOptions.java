package rebateadvisor.app.cli.pay;

import java.time.ZoneId;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import rebateadvisor.app.cli.options.ClusterOptions;
import rebateadvisor.app.ledger.statement.AccrualLog;
import rebateadvisor.app.ledger.statement.StatementTerms;

/** The flags of a command that reads the ledger's accruals. */
final class AccrualOptions {
  @Mixin private ClusterOptions cluster;

  @Option(names = "--maker", paramLabel = "NAME", description = "Only this maker.")
  private @Nullable String maker;

  @Option(
      names = "--zone",
      paramLabel = "ZONE",
      description = "The exchange's time zone. Default: the config's ledger.zone, or else UTC.")
  private @Nullable ZoneId zone;

  @Mixin private TrustOptions trust;

  @Nullable String maker() {
    return maker;
  }

  ZoneId zone() {
    return zone == null ? cluster.config().ledger().zone() : zone;
  }

  StatementTerms terms() {
    return StatementTerms.of(cluster.config().ledger(), zone());
  }

  AccrualLog log() {
    return trust.log(cluster.cluster());
  }
}
