package rebateadvisor.app.eventtime.stream;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import rebateadvisor.app.kafka.Cluster;

/**
 * Finds out whether the offsets that a group has not committed hold any record. They may be only
 * aborted records and transaction markers, which no processor sees, and Kafka Streams commits past
 * those only where it has processed something. For one thread.
 */
final class UnreadRecords implements AutoCloseable {
  private static final Duration POLL = Duration.ofMillis(100);

  /** Up to this offset nothing is left to read. If {@code found}, a record is there. */
  private record Searched(long offset, boolean found) {}

  private final KafkaConsumer<String, byte[]> consumer;
  private final Map<TopicPartition, Searched> searched = new HashMap<>();
  private final Map<TopicPartition, Long> positions = new HashMap<>();
  private Map<TopicPartition, Long> lastDone = Map.of();

  UnreadRecords(Cluster cluster) {
    consumer = cluster.with("consumer.isolation.level", "read_committed").consumerOf();
  }

  /**
   * For each partition, the offset up to which nothing is left for a group that has got this far.
   */
  Map<TopicPartition, Long> clearUpTo(
      Map<TopicPartition, Long> done, Map<TopicPartition, Long> ends) {
    done.forEach(
        (partition, offset) ->
            searched.merge(
                partition,
                new Searched(offset, false),
                (old, fresh) -> old.offset >= offset ? old : fresh));
    // Where the group moves on by itself, there is no need to look.
    search(
        searched.entrySet().stream()
            .filter(
                each ->
                    !each.getValue().found
                        && each.getValue().offset < ends.getOrDefault(each.getKey(), 0L))
            .map(Map.Entry::getKey)
            .filter(partition -> lastDone.getOrDefault(partition, -1L).equals(done.get(partition)))
            .toList());
    lastDone = Map.copyOf(done);
    Map<TopicPartition, Long> clear = new HashMap<>();
    searched.forEach((partition, upTo) -> clear.put(partition, upTo.offset));
    return clear;
  }

  private void search(List<TopicPartition> partitions) {
    if (partitions.isEmpty()) {
      return;
    }
    consumer.assign(partitions);
    // A consumer that is where it was keeps the fetch that it has under way.
    searched.forEach(
        (partition, upTo) -> {
          if (partitions.contains(partition)
              && !Long.valueOf(upTo.offset).equals(positions.get(partition))) {
            consumer.seek(partition, upTo.offset);
          }
        });
    ConsumerRecords<String, byte[]> records = consumer.poll(POLL);
    positions.clear();
    for (TopicPartition partition : partitions) {
      List<ConsumerRecord<String, byte[]>> found = records.records(partition);
      long position = consumer.position(partition);
      positions.put(partition, position);
      long upTo = found.isEmpty() ? position : found.get(0).offset();
      searched.put(partition, new Searched(upTo, !found.isEmpty()));
    }
  }

  @Override
  public void close() {
    consumer.close();
  }
}
