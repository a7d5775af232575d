package rebateadvisor.app.kafka;

import static java.util.Objects.requireNonNull;
import static org.apache.kafka.common.config.TopicConfig.MAX_MESSAGE_BYTES_CONFIG;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.CreateTopicsOptions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.InvalidConfigurationException;
import org.apache.kafka.common.errors.InvalidPartitionsException;
import org.apache.kafka.common.errors.InvalidReplicationFactorException;
import org.apache.kafka.common.errors.InvalidRequestException;
import org.apache.kafka.common.errors.PolicyViolationException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import rebateadvisor.solver.model.InvalidInputException;

/**
 * Creates missing topics with as many of their settings as the cluster allows. Each vendor words a
 * refusal in its own way, so the setting at fault is found by asking the cluster to validate the
 * settings one by one.
 */
record TopicCreator(Cluster cluster, Admin admin) {
  private static final Logger LOG = LoggerFactory.getLogger(TopicCreator.class);
  private static final int METADATA_ATTEMPTS = 100;

  /** Kafka's default limit is just above this. */
  private static final int MEBIBYTE = 1 << 20;

  private static final List<Class<? extends KafkaException>> REFUSALS =
      List.of(
          AuthorizationException.class,
          InvalidConfigurationException.class,
          InvalidPartitionsException.class,
          InvalidReplicationFactorException.class,
          InvalidRequestException.class,
          PolicyViolationException.class);

  /** Leaves those that exist as they are. Throws {@link InvalidInputException} if refused. */
  void createMissing(List<TopicSpec> topics) {
    Set<String> existing = cluster.await(admin.listTopics().names(), "list topics");
    List<TopicSpec> missing =
        topics.stream().filter(topic -> !existing.contains(topic.name())).toList();
    Map<String, KafkaFuture<Void>> answers =
        admin.createTopics(missing.stream().map(TopicCreator::inFull).toList()).values();
    for (TopicSpec topic : missing) {
      if (refusal(topic, requireNonNull(answers.get(topic.name()))).isPresent()) {
        createWithLess(topic);
      }
    }
    awaitVisible(topics.stream().map(TopicSpec::name).toList());
  }

  private void createWithLess(TopicSpec topic) {
    Optional<String> refused = validate(topic, topic.required());
    if (refused.isPresent()) {
      throw explain(topic, refused.get());
    }
    Map<String, String> allowed = new HashMap<>(topic.required());
    List<String> concessions = new ArrayList<>();
    for (Map.Entry<String, String> wanted : topic.optional().entrySet()) {
      String key = wanted.getKey();
      Optional<String> best =
          candidates(key, wanted.getValue()).stream()
              .filter(value -> validate(topic, with(allowed, key, value)).isEmpty())
              .findFirst();
      best.ifPresent(value -> allowed.put(key, value));
      if (!best.equals(Optional.of(wanted.getValue()))) {
        concessions.add(best.map(value -> "with " + key + "=" + value).orElse("without " + key));
      }
    }
    refused = refusal(topic, admin.createTopics(List.of(request(topic, allowed))).all());
    if (refused.isPresent()) {
      throw cannotCreate(topic.name() + " with " + TopicSpec.text(allowed), refused.get());
    }
    if (!concessions.isEmpty()) {
      LOG.warn(
          "Created {} {}, since the cluster allows no more",
          topic.name(),
          String.join(" and ", concessions));
    }
  }

  /** The values to try for an optional setting, best first. */
  private static List<String> candidates(String key, String wanted) {
    return key.equals(MAX_MESSAGE_BYTES_CONFIG)
        ? IntStream.iterate(Integer.parseInt(wanted), bytes -> bytes > MEBIBYTE, bytes -> bytes / 2)
            .mapToObj(Integer::toString)
            .toList()
        : List.of(wanted);
  }

  /** Finds what in the required settings the cluster refuses, unless it refuses the bare topic. */
  private InvalidInputException explain(TopicSpec topic, String reason) {
    if (validate(topic, Map.of()).isPresent()) {
      return cannotCreate(topic.name(), reason);
    }
    Map<String, String> refusedAlone = new HashMap<>(topic.required());
    refusedAlone
        .entrySet()
        .removeIf(each -> validate(topic, Map.of(each.getKey(), each.getValue())).isEmpty());
    Map<String, String> atFault = refusedAlone.isEmpty() ? topic.required() : refusedAlone;
    return cannotCreate(topic.name() + " with " + TopicSpec.text(atFault), reason);
  }

  private InvalidInputException cannotCreate(String what, String reason) {
    return new InvalidInputException(
        "Kafka at %s refuses to create topic %s: %s%nHave that allowed, or make the topics by hand:"
                .formatted(cluster.bootstrap(), what, reason)
            + " 'rebate-advisor topics' prints them with their settings.");
  }

  private Optional<String> validate(TopicSpec topic, Map<String, String> settings) {
    CreateTopicsOptions dryRun = new CreateTopicsOptions().validateOnly(true);
    return refusal(topic, admin.createTopics(List.of(request(topic, settings)), dryRun).all());
  }

  /** The cluster's reason, if its answer is no. Any other failure is thrown. */
  private Optional<String> refusal(TopicSpec topic, KafkaFuture<Void> answer) {
    try {
      cluster.await(answer, "create topic " + topic.name());
      return Optional.empty();
    } catch (KafkaException e) {
      Throwable cause = e.getCause();
      // Another instance got there first.
      if (cause instanceof TopicExistsException) {
        return Optional.empty();
      }
      if (cause == null || REFUSALS.stream().noneMatch(kind -> kind.isInstance(cause))) {
        throw e;
      }
      return Optional.of(
          cause.getMessage() + Cluster.remedy(e).map(remedy -> " " + remedy).orElse(""));
    }
  }

  /** Brokers learn of a new topic a moment after the controller has made it. */
  private void awaitVisible(List<String> names) {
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

  private static NewTopic inFull(TopicSpec topic) {
    Map<String, String> settings = new HashMap<>(topic.required());
    settings.putAll(topic.optional());
    return request(topic, settings);
  }

  private static NewTopic request(TopicSpec topic, Map<String, String> settings) {
    return new NewTopic(topic.name(), Optional.of(topic.partitions()), topic.replicas())
        .configs(settings);
  }

  private static Map<String, String> with(Map<String, String> settings, String key, String value) {
    Map<String, String> more = new HashMap<>(settings);
    more.put(key, value);
    return more;
  }
}
