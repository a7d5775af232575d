package rebateadvisor.app.kafka;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.errors.AuthorizationException;
import org.jspecify.annotations.Nullable;
import rebateadvisor.solver.model.InvalidInputException;

/** A cluster's topics. Each client is made when it is first needed. For one thread. */
public final class KafkaTopicStore implements TopicStore, AutoCloseable {
  private final Cluster cluster;
  private final Admin admin;
  private @Nullable TopicCursor cursor;
  private @Nullable KafkaProducer<String, byte[]> producer;

  public KafkaTopicStore(Cluster cluster) {
    this.cluster = cluster;
    admin = cluster.admin();
  }

  @Override
  public boolean exists(String topic) {
    return cluster.await(admin.listTopics().names(), "list topics").contains(topic);
  }

  @Override
  public void require(String topic) {
    if (!exists(topic)) {
      throw new InvalidInputException(
          "Kafka at %s has no topic %s, or hides it from this user; start serve on it first, or see docs/operating/security.md"
              .formatted(cluster.bootstrap(), topic));
    }
  }

  @Override
  public String idOf(String topic) {
    var answer = admin.describeTopics(List.of(topic)).allTopicNames();
    return requireNonNull(cluster.await(answer, "describe topic " + topic).get(topic))
        .topicId()
        .toString();
  }

  @Override
  public boolean isCompacted(String topic) {
    try {
      return setting(topic, TopicConfig.CLEANUP_POLICY_CONFIG)
          .contains(TopicConfig.CLEANUP_POLICY_COMPACT);
    } catch (KafkaException e) {
      if (e.getCause() instanceof AuthorizationException) {
        return false;
      }
      throw e;
    }
  }

  public String setting(String topic, String key) {
    ConfigResource resource = TopicConfigs.resource(topic);
    var answer = requireNonNull(admin.describeConfigs(List.of(resource)).values().get(resource));
    return cluster.await(answer, "describe topic " + topic).get(key).value();
  }

  @Override
  public List<Span> spans(String topic) {
    List<TopicPartition> partitions =
        cluster.partitions(admin, List.of(topic), "describe topic " + topic);
    Map<TopicPartition, Long> firsts = cluster.offsets(admin, partitions, OffsetSpec.earliest());
    Map<TopicPartition, Long> ends = cluster.offsets(admin, partitions, OffsetSpec.latest());
    return partitions.stream()
        .map(
            each ->
                new Span(each, requireNonNull(firsts.get(each)), requireNonNull(ends.get(each))))
        .toList();
  }

  @Override
  public Span committed(Span span) {
    var answer =
        admin.listOffsets(
            Map.of(span.partition(), OffsetSpec.latest()),
            new ListOffsetsOptions(IsolationLevel.READ_COMMITTED));
    return span.between(
        span.from(),
        cluster
            .await(answer.partitionResult(span.partition()), "find the end of " + span.partition())
            .offset());
  }

  @Override
  public long offsetAt(Span span, Instant sent) {
    OffsetSpec time = OffsetSpec.forTimestamp(Math.max(0, sent.toEpochMilli()));
    long offset =
        requireNonNull(
            cluster.offsets(admin, List.of(span.partition()), time).get(span.partition()));
    return offset < 0 ? span.to() : Math.min(offset, span.to());
  }

  @Override
  public synchronized void read(Span span, Consumer<ConsumerRecord<String, byte[]>> records) {
    if (span.from() < span.to()) {
      if (cursor == null) {
        cursor = new TopicCursor(cluster);
      }
      cursor.read(span.partition(), span.from(), span.to(), records);
    }
  }

  @Override
  public synchronized Future<RecordMetadata> append(ProducerRecord<String, byte[]> record) {
    if (producer == null) {
      producer = cluster.producer();
    }
    return producer.send(record);
  }

  @Override
  public Transaction begin() {
    return new CorrectionWriter(cluster);
  }

  @Override
  public synchronized void close() {
    admin.close(Duration.ZERO);
    if (cursor != null) {
      cursor.close();
    }
    if (producer != null) {
      producer.close(Duration.ZERO);
    }
  }
}
