package rebateadvisor.app.ledger.statement;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.AuthorizationException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import rebateadvisor.app.kafka.Cluster;
import rebateadvisor.app.kafka.EventSender;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.app.ledger.accrual.Accrual;
import rebateadvisor.solver.model.InvalidInputException;

/**
 * Brings each partition's {@link AccrualIndex} up to date. One instance calls it now and then, on a
 * timer. An index that is old or missing only makes statements slower.
 */
public final class AccrualIndexer {
  public static final Duration EVERY = Duration.ofSeconds(15);
  private static final Logger LOG = LoggerFactory.getLogger(AccrualIndexer.class);

  /** Fewer records than this are quick to read, and not worth a new index. */
  private static final long LEAST_NEW_OFFSETS = 1_000;

  private final Cluster cluster;
  private final Map<Integer, Long> indexedEnds = new HashMap<>();
  private boolean denied;

  public AccrualIndexer(Cluster cluster) {
    this.cluster = cluster.committedOnly();
  }

  public void update() {
    if (denied) {
      return;
    }
    try (KafkaConsumer<String, byte[]> consumer = cluster.consumerOf(Topics.ACCRUALS)) {
      Map<TopicPartition, Long> ends = new HashMap<>(consumer.endOffsets(consumer.assignment()));
      ends.entrySet()
          .removeIf(
              end ->
                  end.getValue() - indexedEnds.getOrDefault(end.getKey().partition(), 0L)
                      < LEAST_NEW_OFFSETS);
      if (!ends.isEmpty()) {
        index(consumer, ends);
      }
    } catch (AuthorizationException e) {
      denied = true;
      LOG.warn(
          "Statements will read all of {}, as this Kafka user may not Read it to keep its index",
          Topics.ACCRUALS);
    }
  }

  private void index(KafkaConsumer<String, byte[]> consumer, Map<TopicPartition, Long> ends) {
    LedgerRecords known = LedgerRecords.read(cluster);
    String topicId = Topics.idOf(cluster, Topics.ACCRUALS);
    try (EventSender sender = new EventSender(cluster)) {
      ends.forEach(
          (partition, end) -> {
            AccrualIndex index = known.index(partition.partition(), topicId);
            Cluster.readRange(
                consumer,
                partition,
                index.end,
                end,
                record -> index.add(dayOf(record.value()), record.offset()));
            index.end = Math.max(index.end, end);
            sender.send(
                Topics.STATUS,
                AccrualIndex.KEY_PREFIX + partition.partition(),
                AccrualIndex.FORMAT.writeRecord(index));
            indexedEnds.put(partition.partition(), end);
          });
      sender.flush();
    }
  }

  private static long dayOf(byte @Nullable [] record) {
    try {
      return AccrualIndex.dayOf(Accrual.read(record).minute());
    } catch (InvalidInputException leftToStatements) {
      return AccrualIndex.ANY_DAY;
    }
  }
}
