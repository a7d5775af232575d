package rebateadvisor.app.kafka;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.clients.consumer.ConsumerInterceptor;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.record.TimestampType;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;

/**
 * Hands Kafka Streams all that one poll brings of an input partition as one record. A router can
 * then write one record for many events and yet hold nothing back, as no commit falls inside a
 * record. On a quiet feed a poll brings one event, which so waits for nothing.
 */
public final class PollMerger implements ConsumerInterceptor<byte[], byte[]> {
  /** For a task that is paused or restoring. Kafka Streams would let it hold 1,000 whole polls. */
  public static final int MOST_BUFFERED = 20;

  private static final String HEADER = "rebate-polled";

  /** The records travel as an object, which no producer can forge. */
  private record Polled(List<ConsumerRecord<byte[], byte[]>> records) implements Header {
    @Override
    public String key() {
      return HEADER;
    }

    @Override
    public byte[] value() {
      return new byte[0];
    }
  }

  /** The input records that a processor's record stands for, which may be just itself. */
  public static List<ConsumerRecord<byte[], byte[]>> recordsIn(
      Record<byte[], byte[]> record, RecordMetadata origin) {
    return record.headers().lastHeader(HEADER) instanceof Polled polled
        ? polled.records
        : List.of(
            new ConsumerRecord<>(
                origin.topic(),
                origin.partition(),
                origin.offset(),
                record.timestamp(),
                TimestampType.CREATE_TIME,
                ConsumerRecord.NULL_SIZE,
                ConsumerRecord.NULL_SIZE,
                record.key(),
                record.value(),
                record.headers(),
                Optional.empty()));
  }

  @Override
  public ConsumerRecords<byte[], byte[]> onConsume(ConsumerRecords<byte[], byte[]> poll) {
    Map<TopicPartition, List<ConsumerRecord<byte[], byte[]>>> merged = new HashMap<>();
    for (TopicPartition partition : poll.partitions()) {
      List<ConsumerRecord<byte[], byte[]>> records = poll.records(partition);
      boolean merges = records.size() > 1 && Topics.INPUTS.contains(partition.topic());
      merged.put(partition, merges ? List.of(merge(records)) : records);
    }
    return new ConsumerRecords<>(merged, poll.nextOffsets());
  }

  /** It has the first offset, which is what Kafka Streams commits while a record waits. */
  private static ConsumerRecord<byte[], byte[]> merge(
      List<ConsumerRecord<byte[], byte[]>> records) {
    ConsumerRecord<byte[], byte[]> first = records.get(0);
    return new ConsumerRecord<>(
        first.topic(),
        first.partition(),
        first.offset(),
        first.timestamp(),
        first.timestampType(),
        first.serializedKeySize(),
        first.serializedValueSize(),
        first.key(),
        first.value(),
        new RecordHeaders(new Header[] {new Polled(records)}),
        first.leaderEpoch());
  }

  @Override
  public void onCommit(Map<TopicPartition, OffsetAndMetadata> offsets) {}

  @Override
  public void configure(Map<String, ?> settings) {}

  @Override
  public void close() {}
}
