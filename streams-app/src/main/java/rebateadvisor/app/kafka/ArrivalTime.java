package rebateadvisor.app.kafka;

import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.streams.processor.TimestampExtractor;

/**
 * A record's Kafka timestamp, or now if that is missing or ahead. It shows latency, and events that
 * are stamped in the future. Event time is in the value.
 */
public final class ArrivalTime implements TimestampExtractor {
  @Override
  public long extract(ConsumerRecord<Object, Object> record, long partitionTime) {
    // A task takes its oldest record first, and the watermark must not wait behind a backlog.
    if (record.topic().equals(Topics.PROGRESS)) {
      return 0;
    }
    return of(record, System.currentTimeMillis());
  }

  public static long of(ConsumerRecord<?, ?> record, long nowMillis) {
    return record.timestamp() < 0 ? nowMillis : Math.min(record.timestamp(), nowMillis);
  }
}
