package rebateadvisor.app.cli.options;

import java.util.Optional;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import rebateadvisor.app.config.LedgerSettings;
import rebateadvisor.app.config.ServiceConfig;
import rebateadvisor.app.kafka.Cluster;
import rebateadvisor.app.kafka.KafkaTopicStore;
import rebateadvisor.app.ledger.cases.SecondPerson;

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

  /**
   * Stops here unless a second person has approved this change, where the logged settings ask for
   * one, and gives its case.
   */
  public Optional<String> requireApproval(LedgerSettings.Guarded kind, String change) {
    try (KafkaTopicStore topics = topics()) {
      return SecondPerson.require(topics, kind, change, user());
    }
  }

  public Cluster cluster() {
    return new Cluster(bootstrap, config().kafka());
  }
}
