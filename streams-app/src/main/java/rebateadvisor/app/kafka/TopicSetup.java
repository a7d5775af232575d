package rebateadvisor.app.kafka;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.apache.kafka.clients.admin.Admin;
import rebateadvisor.solver.model.InvalidInputException;

/** Makes a cluster's topics ready for the service, before any of its clients starts. */
public final class TopicSetup {
  private TopicSetup() {}

  /** Throws {@link InvalidInputException} if the service cannot run here with these settings. */
  public static void prepare(Cluster cluster, int partitions) {
    List<TopicSpec> topics = new TopicCatalog(partitions, cluster.properties()).all();
    try (Admin admin = cluster.admin()) {
      Set<String> existing = cluster.await(admin.listTopics().names(), "list topics");
      requirePartitions(
          cluster,
          admin,
          TopicCatalog.INTERNAL.stream().filter(existing::contains).toList(),
          partitions);
      new TopicCreator(cluster, admin).createMissing(topics);
      // Again, since another instance may have been first with another number.
      requirePartitions(cluster, admin, TopicCatalog.INTERNAL, partitions);
      new TopicTuner(cluster, admin)
          .tune(topics.stream().filter(topic -> existing.contains(topic.name())).toList());
    }
  }

  /** Kafka Streams would refuse too, but advises a reset, which would pay the makers twice. */
  private static void requirePartitions(
      Cluster cluster, Admin admin, List<String> internal, int partitions) {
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
}
