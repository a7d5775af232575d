package rebateadvisor.app.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.apache.kafka.common.utils.Utils;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.InvalidInputException;

/** The topics' names, and how each is created when it is missing. */
public final class Topics {
  public static final String MARKET = "rebate.market";
  public static final String MAKERS = "rebate.makers";
  public static final String ADVICE = "rebate.advice";
  public static final String REJECTS = "rebate.rejects";

  public static final String MODELS = "rebate.models";
  public static final String ALERTS = "rebate.alerts";
  public static final String ACCRUALS = "rebate.accruals";
  public static final String STATUS = "rebate.status";
  public static final String COMMANDS = "rebate.commands";

  /** How far the ledger has read each input partition. Only recent records matter. */
  public static final String PROGRESS = "rebate-advisor-ledger-progress";

  public static final List<String> INPUTS = List.of(MARKET, MAKERS);
  public static final List<String> ALL =
      List.of(
          MARKET, MAKERS, ADVICE, REJECTS, MODELS, ALERTS, ACCRUALS, STATUS, COMMANDS, PROGRESS);

  private static final int METADATA_ATTEMPTS = 100;

  private Topics() {}

  /** The partition of the internal topics on which a book runs, as Kafka hashes its name. */
  public static int partitionOf(String book, int partitions) {
    return Utils.toPositive(Utils.murmur2(book.getBytes(UTF_8))) % partitions;
  }

  /** The topic that carries this kind of event. */
  public static String of(Event event) {
    return event instanceof Event.OfMaker ? MAKERS : MARKET;
  }

  /**
   * Creates those of the topics that are missing, with the broker's default replication. Others are
   * left as they are.
   */
  public static void ensure(Cluster cluster, List<String> names, int partitions) {
    try (Admin admin = cluster.admin()) {
      Set<String> existing = cluster.await(admin.listTopics().names(), "list topics");
      List<NewTopic> missing =
          names.stream()
              .filter(name -> !existing.contains(name))
              .map(name -> describe(name, partitions))
              .toList();
      admin
          .createTopics(missing)
          .values()
          .forEach(
              (name, created) -> {
                try {
                  cluster.await(created, "create topic " + name);
                } catch (KafkaException e) {
                  // Another instance got there first.
                  if (!(e.getCause() instanceof TopicExistsException)) {
                    throw e;
                  }
                }
              });
      awaitVisible(cluster, admin, names);
    }
  }

  public static boolean exists(Cluster cluster, String name) {
    try (Admin admin = cluster.admin()) {
      return cluster.await(admin.listTopics().names(), "list topics").contains(name);
    }
  }

  /** For a command that only makes sense where the service has run. */
  public static void require(Cluster cluster, String name) {
    if (!exists(cluster, name)) {
      throw new InvalidInputException(
          "Kafka at "
              + cluster.bootstrap()
              + " has no topic "
              + name
              + "; start serve on it first");
    }
  }

  /** The topic's own limit, which an operator who made it may have left low. */
  public static int maxRecordBytes(Cluster cluster, String name) {
    try (Admin admin = cluster.admin()) {
      ConfigResource topic = new ConfigResource(ConfigResource.Type.TOPIC, name);
      Config config =
          requireNonNull(
              cluster
                  .await(admin.describeConfigs(List.of(topic)).all(), "describe topic " + name)
                  .get(topic));
      return Integer.parseInt(config.get(TopicConfig.MAX_MESSAGE_BYTES_CONFIG).value());
    }
  }

  /** Brokers learn of a new topic a moment after the controller has made it. */
  private static void awaitVisible(Cluster cluster, Admin admin, List<String> names) {
    for (int attempt = 1; ; attempt++) {
      try {
        cluster.await(admin.describeTopics(names).allTopicNames(), "describe topics");
        return;
      } catch (KafkaException e) {
        if (attempt == METADATA_ATTEMPTS
            || !(e.getCause() instanceof UnknownTopicOrPartitionException)) {
          throw e;
        }
        LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(100));
      }
    }
  }

  private static NewTopic describe(String name, int partitions) {
    return switch (name) {
      // Advice is written only when it changes, so the newest must never expire.
      case ADVICE ->
          topic(
              name,
              partitions,
              Map.of(TopicConfig.CLEANUP_POLICY_CONFIG, TopicConfig.CLEANUP_POLICY_COMPACT));
      // One partition gives the history one order, and it is kept for good.
      case MODELS ->
          topic(
              name,
              1,
              Map.of(
                  TopicConfig.MAX_MESSAGE_BYTES_CONFIG,
                  Integer.toString(Cluster.MAX_RECORD_BYTES),
                  TopicConfig.RETENTION_MS_CONFIG,
                  "-1"));
      case ACCRUALS -> topic(name, partitions, Map.of(TopicConfig.RETENTION_MS_CONFIG, "-1"));
      // Only the newest of each key matters, and short segments let the rest go soon.
      case STATUS ->
          topic(
              name,
              1,
              Map.of(
                  TopicConfig.CLEANUP_POLICY_CONFIG,
                  TopicConfig.CLEANUP_POLICY_COMPACT,
                  TopicConfig.SEGMENT_MS_CONFIG,
                  "600000",
                  TopicConfig.MAX_MESSAGE_BYTES_CONFIG,
                  Integer.toString(Cluster.MAX_RECORD_BYTES)));
      // A week of history, and an alert that still stands must never expire.
      case ALERTS ->
          topic(
              name,
              1,
              Map.of(
                  TopicConfig.CLEANUP_POLICY_CONFIG,
                  TopicConfig.CLEANUP_POLICY_COMPACT,
                  TopicConfig.MIN_COMPACTION_LAG_MS_CONFIG,
                  Long.toString(TimeUnit.DAYS.toMillis(7))));
      case REJECTS, COMMANDS ->
          topic(
              name,
              1,
              Map.of(
                  TopicConfig.MAX_MESSAGE_BYTES_CONFIG,
                  Integer.toString(Cluster.MAX_RECORD_BYTES)));
      case PROGRESS ->
          topic(
              name,
              1,
              Map.of(
                  TopicConfig.CLEANUP_POLICY_CONFIG,
                  TopicConfig.CLEANUP_POLICY_DELETE,
                  TopicConfig.RETENTION_MS_CONFIG,
                  "3600000",
                  TopicConfig.SEGMENT_MS_CONFIG,
                  "600000"));
      default -> topic(name, partitions, Map.of());
    };
  }

  private static NewTopic topic(String name, int partitions, Map<String, String> config) {
    return new NewTopic(name, Optional.of(partitions), Optional.empty()).configs(config);
  }
}
