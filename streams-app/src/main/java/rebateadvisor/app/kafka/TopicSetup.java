package rebateadvisor.app.kafka;

import static org.apache.kafka.common.config.TopicConfig.DELETE_RETENTION_MS_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.SEGMENT_BYTES_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.SEGMENT_MS_CONFIG;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.ApiException;
import org.apache.kafka.common.errors.RetriableException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import rebateadvisor.app.kafka.TopicSpec.Keeps;
import rebateadvisor.solver.model.InvalidInputException;

/** Makes a cluster's topics ready for the service, before any of its clients starts. */
public final class TopicSetup {
  private static final Logger LOG = LoggerFactory.getLogger(TopicSetup.class);
  private static final List<String> LIMITS =
      List.of(DELETE_RETENTION_MS_CONFIG, SEGMENT_BYTES_CONFIG, SEGMENT_MS_CONFIG);

  private final Cluster cluster;
  private final Admin admin;

  private TopicSetup(Cluster cluster, Admin admin) {
    this.cluster = cluster;
    this.admin = admin;
  }

  /** Throws {@link InvalidInputException} if the service cannot run here with these settings. */
  public static void prepare(Cluster cluster, int partitions) {
    List<TopicSpec> topics = new TopicCatalog(partitions, cluster.properties()).all();
    try (Admin admin = cluster.admin()) {
      Set<String> existing = cluster.await(admin.listTopics().names(), "list topics");
      TopicSetup setup = new TopicSetup(cluster, admin);
      setup.requirePartitions(
          TopicCatalog.INTERNAL.stream().filter(existing::contains).toList(), partitions);
      new TopicCreator(cluster, admin).createMissing(topics);
      // Again, since another instance may have been first with another number.
      setup.requirePartitions(TopicCatalog.INTERNAL, partitions);
      setup.tune(topics.stream().filter(topic -> existing.contains(topic.name())).toList());
    }
  }

  /** Kafka Streams would refuse too, but advises a reset, which would pay the makers twice. */
  private void requirePartitions(List<String> internal, int partitions) {
    Map<String, Integer> counts = new TreeMap<>();
    cluster
        .await(admin.describeTopics(internal).allTopicNames(), "describe topics")
        .forEach((name, topic) -> counts.put(name, topic.partitions().size()));
    List<Integer> distinct = counts.values().stream().distinct().toList();
    if (distinct.size() > 1) {
      throw new InvalidInputException(
          "the service's internal topics must all have the same number of partitions, but have "
              + counts);
    }
    if (distinct.size() == 1 && distinct.get(0) != partitions) {
      throw new InvalidInputException(
          ("partitions must stay %d, as when the topics on %s were made, but is %d: each book's"
                  + " state is in one of those partitions. Put 'partitions: %1$d' in the config"
                  + " file.")
              .formatted(distinct.get(0), cluster.bootstrap(), partitions));
    }
  }

  /**
   * Gives compacted topics that already exist the settings that keep them quick to restore. A value
   * that the operator has set on the topic stays, and so does a lower one of the broker's. The
   * service runs without them, so a failure is only a warning.
   */
  private void tune(List<TopicSpec> topics) {
    try {
      addLacking(
          topics.stream().filter(topic -> topic.keeps() == Keeps.NEWEST_OF_EACH_KEY).toList());
    } catch (KafkaException e) {
      LOG.warn("Leaving the topics' segment settings until the next start: {}", e.getMessage());
    }
  }

  private void addLacking(List<TopicSpec> topics) {
    // TopicSafety warns of those whose settings cannot be read.
    Map<String, Config> configs = TopicConfigs.read(cluster, admin, topics).byTopic();
    List<String> commands = new ArrayList<>();
    String reason = "";
    for (TopicSpec topic : topics) {
      Config config = configs.get(topic.name());
      if (config == null) {
        continue;
      }
      Map<String, String> refused = new TreeMap<>();
      // One by one, since a cluster may forbid only some.
      for (Map.Entry<String, String> limit : lacking(topic, config).entrySet()) {
        Optional<String> refusal = set(topic.name(), limit.getKey(), limit.getValue());
        if (refusal.isPresent()) {
          reason = refusal.get();
          refused.put(limit.getKey(), limit.getValue());
        }
      }
      if (!refused.isEmpty()) {
        commands.add(TopicConfigs.alterCommand(cluster, topic.name(), refused));
      }
    }
    if (!commands.isEmpty()) {
      LOG.warn(
          "Restarts may be slow, since the service cannot shorten its topics' segments ({}). To do"
              + " it by hand:\n  {}",
          reason,
          String.join("\n  ", commands));
    }
  }

  private static Map<String, String> lacking(TopicSpec topic, Config config) {
    Map<String, String> lacking = new TreeMap<>();
    for (String key : LIMITS) {
      String wanted = topic.optional().get(key);
      ConfigEntry now = config.get(key);
      if (wanted != null
          && now != null
          && now.value() != null
          && now.source() != ConfigEntry.ConfigSource.DYNAMIC_TOPIC_CONFIG
          && Long.parseLong(now.value()) > Long.parseLong(wanted)) {
        lacking.put(key, wanted);
      }
    }
    return lacking;
  }

  /** The cluster's reason, if it refuses. */
  private Optional<String> set(String topic, String key, String value) {
    AlterConfigOp change = new AlterConfigOp(new ConfigEntry(key, value), AlterConfigOp.OpType.SET);
    try {
      var answer =
          admin.incrementalAlterConfigs(Map.of(TopicConfigs.resource(topic), List.of(change)));
      cluster.await(answer.all(), "set " + key + " of " + topic);
      LOG.info("Set {}={} on {}, so that it is quick to restore", key, value, topic);
      return Optional.empty();
    } catch (KafkaException e) {
      if (e.getCause() instanceof ApiException answer && !(answer instanceof RetriableException)) {
        return Optional.of(String.valueOf(answer.getMessage()));
      }
      throw e;
    }
  }
}
