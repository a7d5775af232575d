package rebateadvisor.app.kafka;

import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.TopicPartition;

/**
 * Topics that seem to take writes, which stay in this process. So a dry run does all that the real
 * one would. For one thread.
 */
public final class DryRunTopics implements TopicStore {
  private final TopicStore real;

  /** The spans as they were when the topic was first written to. All writes go to partition 0. */
  private final Map<String, List<Span>> frozen = new HashMap<>();

  private final Map<String, List<ProducerRecord<String, byte[]>>> written = new HashMap<>();

  public DryRunTopics(TopicStore real) {
    this.real = real;
  }

  @Override
  public boolean exists(String topic) {
    return real.exists(topic);
  }

  @Override
  public void require(String topic) {
    real.require(topic);
  }

  @Override
  public String idOf(String topic) {
    return real.idOf(topic);
  }

  @Override
  public boolean isCompacted(String topic) {
    return real.isCompacted(topic);
  }

  @Override
  public List<Span> spans(String topic) {
    return Objects.requireNonNullElseGet(frozen.get(topic), () -> real.spans(topic)).stream()
        .map(span -> span.between(span.from(), span.to() + writesTo(span).size()))
        .toList();
  }

  @Override
  public long offsetAt(Span span, Instant sent) {
    return real.offsetAt(span.between(span.from(), Math.min(span.to(), realEnd(span))), sent);
  }

  @Override
  public void read(Span span, Consumer<ConsumerRecord<String, byte[]>> records) {
    long end = realEnd(span);
    real.read(span.between(span.from(), Math.min(span.to(), end)), records);
    for (long offset = Math.max(span.from(), end); offset < span.to(); offset++) {
      ProducerRecord<String, byte[]> record = writesTo(span).get((int) (offset - end));
      records.accept(new ConsumerRecord<>(record.topic(), 0, offset, record.key(), record.value()));
    }
  }

  /** The archive is too large to keep, and nothing reads back what it has just archived. */
  @Override
  public Future<RecordMetadata> append(ProducerRecord<String, byte[]> record) {
    return CompletableFuture.completedFuture(
        new RecordMetadata(new TopicPartition(record.topic(), 0), 0, 0, 0, 0, 0));
  }

  @Override
  public Transaction begin() {
    return new Transaction() {
      @Override
      public void send(ProducerRecord<String, byte[]> record) {
        frozen.computeIfAbsent(record.topic(), real::spans);
        written.computeIfAbsent(record.topic(), unused -> new ArrayList<>()).add(record);
      }

      @Override
      public void commit() {}

      @Override
      public void close() {}
    };
  }

  private long realEnd(Span span) {
    return frozen.getOrDefault(span.partition().topic(), List.of()).stream()
        .filter(each -> each.partition().equals(span.partition()))
        .mapToLong(Span::to)
        .findAny()
        .orElse(Long.MAX_VALUE);
  }

  private List<ProducerRecord<String, byte[]>> writesTo(Span span) {
    return span.partition().partition() == 0
        ? written.getOrDefault(span.partition().topic(), List.of())
        : List.of();
  }
}
