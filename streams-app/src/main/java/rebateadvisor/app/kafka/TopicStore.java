package rebateadvisor.app.kafka;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.InterruptException;

/**
 * Topics as a store of records: snapshots to read, and writes that are all or nothing. Statements,
 * settlement and closing know Kafka by this alone. Only committed records are read.
 */
public interface TopicStore {
  /** A partition's offsets, from one up to but not including another. */
  record Span(TopicPartition partition, long from, long to) {
    public Span between(long newFrom, long newTo) {
      return new Span(partition, newFrom, newTo);
    }
  }

  /**
   * The one transaction of a command that changes the past. Begin it before reading what is to be
   * changed: only the last one that was begun can commit, so no other correction can come between
   * the read and the write. After a commit it can be used again.
   */
  interface Transaction extends AutoCloseable {
    void send(ProducerRecord<String, byte[]> record);

    void commit();

    @Override
    void close();
  }

  /** False also for a topic that this user has no right to. */
  boolean exists(String topic);

  /** Refuses a topic that is missing, for a command that needs the service to have run. */
  void require(String topic);

  /** Kafka's id of the topic, which changes if it is deleted and made again. */
  String idOf(String topic);

  /** Whether it keeps only the newest record of each key; false if this user may not ask. */
  boolean isCompacted(String topic);

  /** All that each partition holds now, or has been written to it in a transaction still open. */
  List<Span> spans(String topic);

  /**
   * The span up to its first open transaction. Where one writer has the partition, it then ends
   * between two transactions.
   */
  default Span committed(Span span) {
    return span;
  }

  /** The first offset of the span that was sent at this time or later; its end if none was. */
  long offsetAt(Span span, Instant sent);

  /** Threads take turns at it. */
  void read(Span span, Consumer<ConsumerRecord<String, byte[]>> records);

  /** Writes outside any transaction. Any thread may call it. */
  Future<RecordMetadata> append(ProducerRecord<String, byte[]> record);

  Transaction begin();

  /** Appends what the source hands over, and gives each record's offset once all are written. */
  default List<Long> appendAll(Consumer<Consumer<ProducerRecord<String, byte[]>>> source) {
    List<Map.Entry<String, Future<RecordMetadata>>> receipts = new ArrayList<>();
    source.accept(record -> receipts.add(Map.entry(record.topic(), append(record))));
    List<Long> offsets = new ArrayList<>();
    for (Map.Entry<String, Future<RecordMetadata>> receipt : receipts) {
      try {
        offsets.add(receipt.getValue().get().offset());
      } catch (ExecutionException e) {
        throw new KafkaException(
            "cannot write to " + receipt.getKey() + ", so nothing is changed", e.getCause());
      } catch (InterruptedException e) {
        throw new InterruptException(e);
      }
    }
    return offsets;
  }

  /**
   * Hands over, once and in order, the span's records in these ranges and in gaps of up to {@code
   * nearOffsets}.
   */
  default void read(
      Span span,
      Collection<OffsetRange> ranges,
      long nearOffsets,
      Consumer<ConsumerRecord<String, byte[]>> records) {
    OffsetRange held = new OffsetRange(span.from, span.to);
    OffsetRange.joined(ranges.stream().map(held::within).toList(), nearOffsets)
        .forEach(range -> read(span.between(range.from(), range.to()), records));
  }

  /** Hands over all of the topic, one partition after another. */
  default void read(String topic, Consumer<ConsumerRecord<String, byte[]>> records) {
    spans(topic).forEach(span -> read(span, records));
  }

  /** The newest value of each key, without the keys that were deleted. */
  default Map<String, byte[]> newest(String topic) {
    Map<String, byte[]> newest = new HashMap<>();
    read(
        topic,
        record ->
            newest.compute(Objects.toString(record.key(), ""), (key, before) -> record.value()));
    return newest;
  }
}
