package rebateadvisor.app.service;

import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.kafka.common.errors.PolicyViolationException;
import org.apache.kafka.server.policy.CreateTopicPolicy;

/**
 * The rules of a managed cluster. Its refusals name neither topic nor setting, so that a test can
 * tell that the service does. The broker makes it by name, hence the static switch.
 */
public final class ManagedClusterPolicy implements CreateTopicPolicy {
  static final int MAX_MESSAGE_BYTES = 8 << 20;
  static final AtomicBoolean CREATION_FORBIDDEN = new AtomicBoolean();

  private static final String FORBIDDEN_SETTINGS = "test.forbidden.settings";

  private List<String> forbidden = List.of();

  /** The settings of a broker that caps the size of records, and forbids these topic settings. */
  static Map<String, String> forbidding(String... settings) {
    CREATION_FORBIDDEN.set(false);
    return Map.of(
        "create.topic.policy.class.name",
        ManagedClusterPolicy.class.getName(),
        "auto.create.topics.enable",
        "false",
        FORBIDDEN_SETTINGS,
        String.join(",", settings));
  }

  @Override
  public void configure(Map<String, ?> broker) {
    forbidden = List.of(String.valueOf(broker.get(FORBIDDEN_SETTINGS)).split(","));
  }

  @Override
  public void validate(RequestMetadata topic) {
    if (topic.topic().startsWith("__")) {
      return;
    }
    if (CREATION_FORBIDDEN.get()
        || forbidden.stream().anyMatch(topic.configs()::containsKey)
        || Integer.parseInt(topic.configs().getOrDefault("max.message.bytes", "0"))
            > MAX_MESSAGE_BYTES) {
      throw new PolicyViolationException("not on this plan");
    }
  }

  @Override
  public void close() {}
}
