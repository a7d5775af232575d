package rebateadvisor.app.kafka;

import static org.apache.kafka.common.config.TopicConfig.CLEANUP_POLICY_COMPACT;
import static org.apache.kafka.common.config.TopicConfig.CLEANUP_POLICY_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.CLEANUP_POLICY_DELETE;
import static org.apache.kafka.common.config.TopicConfig.RETENTION_BYTES_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.RETENTION_MS_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.UNCLEAN_LEADER_ELECTION_ENABLE_CONFIG;
import static rebateadvisor.app.kafka.TopicCatalog.UNLIMITED;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.TopicDescription;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import rebateadvisor.app.kafka.TopicSpec.Keeps;

/**
 * Finds the ways in which the cluster's topics can lose records that the service relies on. It
 * changes nothing: a limit on a topic may be there to protect a disk. For one thread at a time.
 */
public final class TopicSafety implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(TopicSafety.class);

  /** Why a topic can lose records, and the command that mends it. */
  public record Hazard(String topic, String cause, String command) {}

  private final Cluster cluster;
  private final Admin admin;
  private final List<TopicSpec> topics;

  /** The most seen at once, since a broker that is down makes one replica no safer. */
  private int brokers;

  private boolean warnedOfDenial;

  public TopicSafety(Cluster cluster, List<TopicSpec> topics) {
    this.cluster = cluster;
    this.topics =
        topics.stream()
            .filter(topic -> topic.keeps() != Keeps.RECENT || Topics.INPUTS.contains(topic.name()))
            .toList();
    admin = cluster.admin();
  }

  /** Asks the cluster, and throws {@code KafkaException} if it does not answer. */
  public List<Hazard> hazards() {
    brokers =
        Math.max(brokers, cluster.await(admin.describeCluster().nodes(), "list brokers").size());
    TopicConfigs configs = TopicConfigs.read(cluster, admin, topics);
    if (!configs.denied().isEmpty() && !warnedOfDenial) {
      warnedOfDenial = true;
      LOG.warn(
          "Cannot check that these topics keep their records and are quick to restore, since this"
              + " Kafka user lacks DescribeConfigs on them: {}",
          String.join(", ", configs.denied()));
    }
    Set<String> existing = cluster.await(admin.listTopics().names(), "list topics");
    List<String> names = topics.stream().map(TopicSpec::name).filter(existing::contains).toList();
    Map<String, TopicDescription> layouts =
        cluster.await(admin.describeTopics(names).allTopicNames(), "describe topics");
    List<Hazard> hazards = new ArrayList<>();
    for (TopicSpec topic : topics) {
      Config config = configs.byTopic().get(topic.name());
      if (config != null) {
        checkSettings(topic, config, hazards);
      }
      TopicDescription layout = layouts.get(topic.name());
      if (layout != null && topic.keeps() != Keeps.RECENT) {
        checkReplicas(layout, hazards);
      }
    }
    return hazards;
  }

  private void checkSettings(TopicSpec topic, Config config, List<Hazard> hazards) {
    String policy = value(config, CLEANUP_POLICY_CONFIG);
    List<String> limits =
        Stream.of(RETENTION_MS_CONFIG, RETENTION_BYTES_CONFIG)
            .filter(key -> value(config, key).matches("\\d+"))
            .toList();
    Map<String, String> mended = new TreeMap<>();
    if (topic.keeps() == Keeps.EVERY_RECORD) {
      // On a compacted topic these are idle, but they would bite once its policy is mended.
      limits.forEach(key -> mended.put(key, UNLIMITED));
    }
    if (topic.keeps() != Keeps.NEWEST_OF_EACH_KEY) {
      // How long the input is kept is the operator's choice, but a settlement needs all of that
      // time's events.
      if (policy.contains(CLEANUP_POLICY_COMPACT)) {
        mended.put(CLEANUP_POLICY_CONFIG, CLEANUP_POLICY_DELETE);
      }
    } else if (policy.contains(CLEANUP_POLICY_DELETE) && !limits.isEmpty()) {
      mended.put(CLEANUP_POLICY_CONFIG, CLEANUP_POLICY_COMPACT);
    }
    if (topic.keeps() != Keeps.RECENT
        && Boolean.parseBoolean(value(config, UNCLEAN_LEADER_ELECTION_ENABLE_CONFIG))) {
      mended.put(UNCLEAN_LEADER_ELECTION_ENABLE_CONFIG, "false");
    }
    if (!mended.isEmpty()) {
      List<String> causes =
          mended.keySet().stream().map(key -> key + " is " + value(config, key)).toList();
      String command = TopicConfigs.alterCommand(cluster, topic.name(), mended);
      hazards.add(new Hazard(topic.name(), String.join(" and ", causes), command));
    }
  }

  private void checkReplicas(TopicDescription topic, List<Hazard> hazards) {
    if (brokers > 1 && topic.partitions().stream().anyMatch(each -> each.replicas().size() < 2)) {
      hazards.add(
          new Hazard(
              topic.name(),
              "it has one replica on a cluster of several brokers",
              "kafka-reassign-partitions.sh --bootstrap-server "
                  + cluster.bootstrap()
                  + " --execute --reassignment-json-file FILE, where FILE lists more replicas for"
                  + " each partition (docs/operating/runbook.md#topic_unsafe)"));
    }
  }

  /** Empty if the cluster does not show the setting. */
  private static String value(Config config, String key) {
    ConfigEntry entry = config.get(key);
    return entry == null || entry.value() == null ? "" : entry.value();
  }

  @Override
  public void close() {
    admin.close(Duration.ZERO);
  }
}
