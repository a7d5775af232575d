package rebateadvisor.app.kafka;

import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.streams.processor.TimestampExtractor;

/**
 * A record's Kafka timestamp, or now if that is missing or ahead. It measures latency only: event
 * time is in the value.
 */
public final class ArrivalTime implements TimestampExtractor {
  @Override
  public long extract(ConsumerRecord<Object, Object> record, long partitionTime) {
    long nowMillis = System.currentTimeMillis();
    return record.timestamp() < 0 ? nowMillis : Math.min(record.timestamp(), nowMillis);
  }
}
