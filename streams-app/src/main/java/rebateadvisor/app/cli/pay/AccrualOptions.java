package rebateadvisor.app.cli.pay;

import java.time.ZoneId;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import rebateadvisor.app.cli.options.ClusterOptions;

/** The flags of a command that reads the ledger's accruals. */
final class AccrualOptions {
  @Mixin ClusterOptions cluster;

  @Option(names = "--maker", paramLabel = "NAME", description = "Only this maker.")
  @Nullable String maker;

  @Option(
      names = "--zone",
      paramLabel = "ZONE",
      description = "The time zone of the days and times given. Default: the ledger's.")
  @Nullable ZoneId zone;

  @Mixin TrustOptions trust;
}
