package rebateadvisor.app.cli.options;

import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import rebateadvisor.app.config.ServiceConfig;
import rebateadvisor.app.kafka.Cluster;

/** The flags of a command that works on a running cluster. */
public final class ClusterOptions {
  @Option(
      names = "--bootstrap",
      required = true,
      paramLabel = "HOST:PORT",
      description = "The Kafka cluster.")
  private String bootstrap;

  @Mixin private ConfigOption config;

  public ServiceConfig config() {
    return config.read();
  }

  public Cluster cluster() {
    return new Cluster(bootstrap, config().kafka());
  }
}
