package rebateadvisor.app.ledger.statement;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.errors.AuthorizationException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import rebateadvisor.app.kafka.Cluster;
import rebateadvisor.app.kafka.EventSender;
import rebateadvisor.app.kafka.KafkaTopicStore;
import rebateadvisor.app.kafka.TopicStore;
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
    this.cluster = cluster;
  }

  public void update() {
    if (denied) {
      return;
    }
    try (KafkaTopicStore topics = new KafkaTopicStore(cluster)) {
      List<TopicStore.Span> grown =
          topics.spans(Topics.ACCRUALS).stream()
              .filter(
                  span ->
                      span.to() - indexedEnds.getOrDefault(span.partition().partition(), 0L)
                          >= LEAST_NEW_OFFSETS)
              .toList();
      if (!grown.isEmpty()) {
        index(topics, grown);
      }
    } catch (AuthorizationException e) {
      denied = true;
      LOG.warn(
          "Statements will read all of {}, as this Kafka user may not Read it to keep its index",
          Topics.ACCRUALS);
    }
  }

  private void index(TopicStore topics, List<TopicStore.Span> spans) {
    LedgerRecords known = LedgerRecords.read(topics);
    String topicId = topics.idOf(Topics.ACCRUALS);
    try (EventSender sender = new EventSender(cluster)) {
      for (TopicStore.Span span : spans) {
        int partition = span.partition().partition();
        AccrualIndex index = known.index(partition, topicId);
        topics.read(
            span.between(Math.max(span.from(), index.end), span.to()),
            record -> index.add(dayOf(record.value()), record.offset()));
        index.end = Math.max(index.end, span.to());
        sender.send(
            Topics.STATUS,
            AccrualIndex.KEY_PREFIX + partition,
            AccrualIndex.FORMAT.writeRecord(index));
        indexedEnds.put(partition, span.to());
      }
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
