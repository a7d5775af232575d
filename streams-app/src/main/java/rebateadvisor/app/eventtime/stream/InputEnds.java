package rebateadvisor.app.eventtime.stream;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import rebateadvisor.app.kafka.Cluster;
import rebateadvisor.app.kafka.Topics;

/** Asks twice a second where the input partitions end, which a Kafka Streams processor cannot. */
public final class InputEnds implements AutoCloseable {
  public static final Duration ASK_EVERY = Duration.ofMillis(500);

  private static final Logger LOG = LoggerFactory.getLogger(InputEnds.class);

  private final Cluster cluster;
  private final String group;
  private final Admin admin;
  private final UnreadRecords unread;
  private volatile Snapshot latest = new Snapshot(0, Map.of());

  /**
   * The answer to one asking.
   *
   * @param endOffsets of every input partition; 0 where the group had nothing left to read
   */
  public record Snapshot(long askedMillis, Map<TopicPartition, Long> endOffsets) {}

  public InputEnds(Cluster cluster, String group) {
    this.cluster = cluster;
    this.group = group;
    admin = cluster.admin();
    unread = new UnreadRecords(cluster);
  }

  public Snapshot latest() {
    return latest;
  }

  /** Call it {@link #ASK_EVERY}. */
  public synchronized void ask() {
    try {
      long askedMillis = System.currentTimeMillis();
      List<TopicPartition> partitions =
          cluster.partitions(admin, Topics.INPUTS, "describe the input topics");
      // Past any open transaction, whose events would be late if the watermark did not wait.
      Map<TopicPartition, Long> ends = cluster.offsets(admin, partitions, OffsetSpec.latest());
      Map<TopicPartition, Long> starts = cluster.offsets(admin, partitions, OffsetSpec.earliest());

      Map<TopicPartition, OffsetAndMetadata> committed =
          cluster.await(
              admin.listConsumerGroupOffsets(group).partitionsToOffsetAndMetadata(),
              "read offsets");
      starts.replaceAll(
          (partition, start) -> {
            OffsetAndMetadata done = committed.get(partition);
            return done == null ? start : Math.max(start, done.offset());
          });
      Map<TopicPartition, Long> clear = unread.clearUpTo(starts, ends);
      ends.replaceAll((partition, end) -> clear.getOrDefault(partition, 0L) >= end ? 0 : end);
      latest = new Snapshot(askedMillis, ends);
    } catch (KafkaException e) {
      // Without an answer no partition counts as idle, so the watermark waits.
      LOG.debug("Cannot find the ends of the input", e);
    }
  }

  @Override
  public synchronized void close() {
    admin.close(Duration.ZERO);
    unread.close();
  }
}
