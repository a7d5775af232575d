package rebateadvisor.app.kafka;

import java.util.Collections;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * How one topic is to be made, and which of its records the service relies on.
 *
 * @param replicas empty for the broker's default
 * @param required the settings without which the service does not create it
 * @param optional those that are lowered or left out where the cluster refuses them
 */
public record TopicSpec(
    String name,
    Keeps keeps,
    int partitions,
    Optional<Short> replicas,
    Map<String, String> required,
    Map<String, String> optional) {

  /** The records that a topic must not lose. */
  public enum Keeps {
    /** Those of the last while; how long is the operator's choice. */
    RECENT,
    NEWEST_OF_EACH_KEY,
    /** All, unless the service itself deletes them. */
    EVERY_RECORD
  }

  public TopicSpec {
    required = Collections.unmodifiableMap(new TreeMap<>(required));
    optional = Collections.unmodifiableMap(new TreeMap<>(optional));
  }

  /** Settings as Kafka's tools take them: {@code a=1,b=2}. */
  static String text(Map<String, String> settings) {
    return new TreeMap<>(settings)
        .entrySet().stream()
            .map(setting -> setting.getKey() + "=" + setting.getValue())
            .collect(Collectors.joining(","));
  }
}
