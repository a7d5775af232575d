package rebateadvisor.app.cli.admin;

import java.math.BigDecimal;
import java.time.ZoneId;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import rebateadvisor.app.cli.options.ClusterOptions;
import rebateadvisor.app.ledger.statement.AccrualLog;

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

  @Option(
      names = "--skip-record",
      paramLabel = "PARTITION:OFFSET",
      description = "Pass over this record if it is unreadable. May be repeated.")
  private Set<String> skipped = new HashSet<>();

  @Option(
      names = "--allow-trimmed",
      description = "Go on although old records of rebate.accruals have been deleted.")
  private boolean mayBeTrimmed;

  @Nullable String maker() {
    return maker;
  }

  ZoneId zone() {
    return zone == null ? cluster.config().ledger().zone() : zone;
  }

  @Nullable BigDecimal minPresence() {
    Double share = cluster.config().ledger().minPresence();
    return share == null ? null : BigDecimal.valueOf(share);
  }

  AccrualLog log() {
    return new AccrualLog(cluster.cluster(), skipped, mayBeTrimmed);
  }
}
