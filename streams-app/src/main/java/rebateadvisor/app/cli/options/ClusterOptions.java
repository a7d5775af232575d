package rebateadvisor.app.cli.options;

import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import rebateadvisor.app.config.ServiceConfig;
import rebateadvisor.app.kafka.Cluster;
import rebateadvisor.app.kafka.KafkaTopicStore;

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

  public KafkaTopicStore topics() {
    return new KafkaTopicStore(cluster());
  }

  /** Who runs the command, for the record. */
  public static String user() {
    return System.getProperty("user.name");
  }

  public Cluster cluster() {
    return new Cluster(bootstrap, config().kafka());
  }
}
