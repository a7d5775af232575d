package rebateadvisor.app;

import static org.assertj.core.api.Assertions.within;

import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.record.TimestampType;
import rebateadvisor.app.kafka.TopicStore;

/** Topics of one partition each in the heap, for testing what is paid with no broker. */
public final class MemoryTopics implements TopicStore {
  /** The timestamp of the records that are written next. */
  public volatile long nowMillis = System.currentTimeMillis();

  public final Set<String> hidden = new HashSet<>();

  /** Of every topic. */
  public long recordsRead;

  public final Set<String> compacted = new HashSet<>();

  private final Map<String, NavigableMap<Long, ConsumerRecord<String, byte[]>>> records =
      new HashMap<>();
  private final Map<String, Long> starts = new HashMap<>();
  private final Map<String, Long> ends = new HashMap<>();

  /** Deletes all that the topic holds, as its retention would. */
  public synchronized void trim(String topic) {
    of(topic).clear();
    starts.put(topic, ends.getOrDefault(topic, 0L));
  }

  /** Leaves only the newest record of each key. */
  public synchronized void compact(String topic) {
    Set<String> seen = new HashSet<>();
    of(topic).descendingMap().values().removeIf(record -> !seen.add(record.key()));
  }

  @Override
  public boolean exists(String topic) {
    return !hidden.contains(topic);
  }

  @Override
  public void require(String topic) {}

  @Override
  public String idOf(String topic) {
    return topic;
  }

  @Override
  public boolean isCompacted(String topic) {
    return compacted.contains(topic);
  }

  @Override
  public synchronized List<Span> spans(String topic) {
    return List.of(
        new Span(
            new TopicPartition(topic, 0),
            starts.getOrDefault(topic, 0L),
            ends.getOrDefault(topic, 0L)));
  }

  @Override
  public long offsetAt(Span span, Instant sent) {
    return within(span).stream()
        .filter(record -> record.timestamp() >= sent.toEpochMilli())
        .mapToLong(ConsumerRecord::offset)
        .findFirst()
        .orElse(span.to());
  }

  @Override
  public void read(Span span, Consumer<ConsumerRecord<String, byte[]>> out) {
    List<ConsumerRecord<String, byte[]>> found = within(span);
    recordsRead += found.size();
    found.forEach(out);
  }

  @Override
  public synchronized Future<RecordMetadata> append(ProducerRecord<String, byte[]> record) {
    long offset = ends.merge(record.topic(), 1L, Long::sum) - 1;
    of(record.topic())
        .put(
            offset,
            new ConsumerRecord<>(
                record.topic(),
                0,
                offset,
                nowMillis,
                TimestampType.CREATE_TIME,
                0,
                0,
                record.key(),
                record.value(),
                record.headers(),
                Optional.empty()));
    return CompletableFuture.completedFuture(
        new RecordMetadata(new TopicPartition(record.topic(), 0), offset, 0, nowMillis, 0, 0));
  }

  @SuppressWarnings("FutureReturnValueIgnored") // It is done already.
  public void add(ProducerRecord<String, byte[]> record) {
    append(record);
  }

  @Override
  public Transaction begin() {
    List<ProducerRecord<String, byte[]>> sent = new ArrayList<>();
    return new Transaction() {
      @Override
      public void send(ProducerRecord<String, byte[]> record) {
        sent.add(record);
      }

      @Override
      public void commit() {
        sent.forEach(MemoryTopics.this::add);
        sent.clear();
      }

      @Override
      public void close() {
        sent.clear();
      }
    };
  }

  private synchronized List<ConsumerRecord<String, byte[]>> within(Span span) {
    return List.copyOf(
        of(span.partition().topic())
            .subMap(span.from(), Math.max(span.from(), span.to()))
            .values());
  }

  private NavigableMap<Long, ConsumerRecord<String, byte[]>> of(String topic) {
    return records.computeIfAbsent(topic, unused -> new TreeMap<>());
  }
}
