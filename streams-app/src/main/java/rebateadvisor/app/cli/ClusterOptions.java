package rebateadvisor.app.cli;

import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import rebateadvisor.app.broker.Cluster;
import rebateadvisor.app.config.ServiceConfig;

/** The flags of a command that works on a running cluster. */
final class ClusterOptions {
  @Option(
      names = "--bootstrap",
      required = true,
      paramLabel = "HOST:PORT",
      description = "The Kafka cluster.")
  private String bootstrap;

  @Mixin private ConfigOption config;

  ServiceConfig config() {
    return config.read();
  }

  Cluster cluster() {
    return new Cluster(bootstrap, config().kafka());
  }
}
