package rebateadvisor.app.kafka;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.concurrent.ExecutionException;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.CommonClientConfigs;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.TopicPartitionInfo;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.SslAuthenticationException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.Topology;
import rebateadvisor.solver.model.InvalidInputException;

/**
 * A Kafka cluster and the user's properties for it. As in Kafka Streams, a property that starts
 * with {@code producer.}, {@code consumer.} or {@code admin.} is for that kind of client only.
 */
public final class Cluster {
  /**
   * The most that our producers send in one record, so that a rejected record can be kept whole.
   */
  public static final int MAX_RECORD_BYTES = 16 << 20;

  private static final int ADMIN_TIMEOUT_MILLIS = 30_000;
  private static final String CLIENT_PREFIX = "^(producer|consumer|admin)\\.";

  private final String bootstrap;
  private final Map<String, String> properties;

  public Cluster(String bootstrap, Map<String, String> properties) {
    this.bootstrap = bootstrap;
    this.properties = Map.copyOf(properties);
  }

  public String bootstrap() {
    return bootstrap;
  }

  Map<String, String> properties() {
    return properties;
  }

  /** The same cluster with one property set, whatever the user gave for it. */
  public Cluster with(String key, String value) {
    Map<String, String> changed = new HashMap<>(properties);
    changed.put(key, value);
    return new Cluster(bootstrap, changed);
  }

  /** Whatever the config file says, an aborted record is neither an event nor money. */
  public Cluster committedOnly() {
    return with("consumer." + ConsumerConfig.ISOLATION_LEVEL_CONFIG, "read_committed")
        .with("consumer." + ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "earliest");
  }

  public Admin admin() {
    Map<String, Object> defaults =
        Map.of(
            CommonClientConfigs.DEFAULT_API_TIMEOUT_MS_CONFIG,
            ADMIN_TIMEOUT_MILLIS,
            CommonClientConfigs.REQUEST_TIMEOUT_MS_CONFIG,
            ADMIN_TIMEOUT_MILLIS / 2);
    return create(() -> Admin.create(settings(defaults, StreamsConfig.ADMIN_CLIENT_PREFIX)));
  }

  public KafkaProducer<String, byte[]> producer() {
    Map<String, Object> defaults =
        Map.ofEntries(
            Map.entry(ProducerConfig.MAX_REQUEST_SIZE_CONFIG, MAX_RECORD_BYTES),
            Map.entry(ProducerConfig.COMPRESSION_TYPE_CONFIG, "zstd"));
    Map<String, Object> settings = settings(defaults, StreamsConfig.PRODUCER_PREFIX);
    return create(
        () -> new KafkaProducer<>(settings, new StringSerializer(), new ByteArraySerializer()));
  }

  /** A consumer in no group, already assigned every partition of the topics from their start. */
  public KafkaConsumer<String, byte[]> consumerOf(String... topics) {
    Map<String, Object> defaults =
        Map.ofEntries(
            Map.entry(ConsumerConfig.ISOLATION_LEVEL_CONFIG, "read_committed"),
            Map.entry(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "earliest"),
            Map.entry(ConsumerConfig.ALLOW_AUTO_CREATE_TOPICS_CONFIG, false),
            // Any other request waits behind a fetch.
            Map.entry(ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, 100));
    Map<String, Object> settings = settings(defaults, StreamsConfig.CONSUMER_PREFIX);
    KafkaConsumer<String, byte[]> consumer =
        create(
            () ->
                new KafkaConsumer<>(
                    settings, new StringDeserializer(), new ByteArrayDeserializer()));
    try {
      consumer.assign(
          Arrays.stream(topics)
              .flatMap(topic -> consumer.partitionsFor(topic).stream())
              .map(info -> new TopicPartition(info.topic(), info.partition()))
              .toList());
      return consumer;
    } catch (RuntimeException e) {
      consumer.close();
      throw e;
    }
  }

  /** Every partition of these topics. */
  public List<TopicPartition> partitions(Admin admin, List<String> topics, String doing) {
    List<TopicPartition> partitions = new ArrayList<>();
    for (TopicDescription topic :
        await(admin.describeTopics(topics).allTopicNames(), doing).values()) {
      for (TopicPartitionInfo info : topic.partitions()) {
        partitions.add(new TopicPartition(topic.name(), info.partition()));
      }
    }
    return partitions;
  }

  /** An end that is asked for lies past any open transaction, where a consumer's own stops. */
  public Map<TopicPartition, Long> offsets(
      Admin admin, Collection<TopicPartition> partitions, OffsetSpec which) {
    Map<TopicPartition, OffsetSpec> request =
        partitions.stream().collect(Collectors.toMap(each -> each, each -> which));
    Map<TopicPartition, Long> offsets = new HashMap<>();
    await(admin.listOffsets(request).all(), "list offsets")
        .forEach((partition, info) -> offsets.put(partition, info.offset()));
    return offsets;
  }

  public KafkaStreams streams(Topology topology, Map<String, Object> defaults) {
    Properties settings = new Properties();
    settings.putAll(settings(defaults, ""));
    // The user's own interceptors come first, and so see the records as they are.
    String interceptors = ConsumerConfig.INTERCEPTOR_CLASSES_CONFIG;
    Object ours = defaults.get(StreamsConfig.mainConsumerPrefix(interceptors));
    if (ours != null) {
      Stream.of(
              StreamsConfig.mainConsumerPrefix(interceptors),
              StreamsConfig.consumerPrefix(interceptors),
              interceptors)
          .map(properties::get)
          .filter(theirs -> theirs != null && !theirs.isBlank())
          .findFirst()
          .ifPresent(
              theirs ->
                  settings.put(
                      StreamsConfig.mainConsumerPrefix(interceptors), theirs + "," + ours));
    }
    return create(() -> new KafkaStreams(topology, settings));
  }

  /** Waits for an admin call; a failure says what was being done, and where. */
  public <T> T await(KafkaFuture<T> call, String doing) {
    try {
      return call.get();
    } catch (ExecutionException e) {
      throw new KafkaException("cannot " + doing + " on Kafka at " + bootstrap, e.getCause());
    } catch (InterruptedException e) {
      throw new InterruptException(e);
    }
  }

  /** What the user can do, if the failure is a refused login, certificate or permission. */
  public static Optional<String> remedy(Throwable problem) {
    for (Throwable cause = problem; cause != null; cause = cause.getCause()) {
      if (cause instanceof SslAuthenticationException) {
        return Optional.of(
            "Check that kafka.ssl.truststore.location holds the authority of the broker's"
                + " certificate, and that the certificate is for the broker's address.");
      }
      if (cause instanceof AuthenticationException) {
        return Optional.of(
            "Check the user name and password in kafka.sasl.jaas.config, and"
                + " kafka.sasl.mechanism.");
      }
      if (cause instanceof AuthorizationException) {
        return Optional.of(
            "This Kafka user lacks a permission; docs/operating/security.md lists those of each"
                + " command.");
      }
    }
    return Optional.empty();
  }

  private Map<String, Object> settings(Map<String, Object> defaults, String prefix) {
    Map<String, Object> settings = new HashMap<>(defaults);
    // Left on, each client sends its metrics to any broker that asks for them.
    settings.put(CommonClientConfigs.ENABLE_METRICS_PUSH_CONFIG, false);
    // Our default for one kind of client must give way to the user's property for all of them.
    settings.keySet().removeIf(key -> properties.containsKey(key.replaceFirst(CLIENT_PREFIX, "")));
    settings.putAll(properties);
    properties.forEach(
        (key, value) -> {
          if (key.startsWith(prefix)) {
            settings.put(key.substring(prefix.length()), value);
          }
        });
    settings.put(CommonClientConfigs.BOOTSTRAP_SERVERS_CONFIG, bootstrap);
    return settings;
  }

  private static <T> T create(Supplier<T> client) {
    try {
      return client.get();
    } catch (KafkaException e) {
      for (Throwable cause = e; cause != null; cause = cause.getCause()) {
        if (cause instanceof ConfigException) {
          throw new InvalidInputException("Kafka settings: " + cause.getMessage(), e);
        }
      }
      throw e;
    }
  }
}
