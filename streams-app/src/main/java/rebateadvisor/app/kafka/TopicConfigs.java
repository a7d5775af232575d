package rebateadvisor.app.kafka;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;

/**
 * The settings that topics have on the cluster, inherited ones included.
 *
 * @param denied the topics whose settings this Kafka user may not read
 */
record TopicConfigs(Map<String, Config> byTopic, List<String> denied) {
  /** Leaves out a topic that does not exist. */
  static TopicConfigs read(Cluster cluster, Admin admin, List<TopicSpec> topics) {
    Map<String, Config> byTopic = new HashMap<>();
    List<String> denied = new ArrayList<>();
    List<ConfigResource> asked = topics.stream().map(topic -> resource(topic.name())).toList();
    for (var answer : admin.describeConfigs(asked).values().entrySet()) {
      String topic = answer.getKey().name();
      try {
        byTopic.put(topic, cluster.await(answer.getValue(), "describe topic " + topic));
      } catch (KafkaException e) {
        if (e.getCause() instanceof AuthorizationException) {
          denied.add(topic);
        } else if (!(e.getCause() instanceof UnknownTopicOrPartitionException)) {
          throw e;
        }
      }
    }
    return new TopicConfigs(byTopic, denied.stream().sorted().toList());
  }

  static ConfigResource resource(String topic) {
    return new ConfigResource(ConfigResource.Type.TOPIC, topic);
  }

  /** The command by which an operator gives a topic these settings. */
  static String alterCommand(Cluster cluster, String topic, Map<String, String> settings) {
    return "kafka-configs.sh --bootstrap-server %s --alter --entity-type topics --entity-name %s"
            .formatted(cluster.bootstrap(), topic)
        + " --add-config "
        + TopicSpec.text(settings);
  }
}
