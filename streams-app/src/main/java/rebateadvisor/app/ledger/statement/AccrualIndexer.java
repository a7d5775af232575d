package rebateadvisor.app.ledger.statement;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.errors.AuthorizationException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import rebateadvisor.app.kafka.Cluster;
import rebateadvisor.app.kafka.KafkaTopicStore;
import rebateadvisor.app.kafka.TopicStore;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.app.ledger.accrual.Accrual;
import rebateadvisor.app.ledger.terms.Days;
import rebateadvisor.app.ledger.terms.TermsLog;
import rebateadvisor.solver.model.InvalidInputException;

/**
 * Brings each partition's {@link AccrualIndex} and its {@link DaySums} up to date. One instance
 * calls it now and then, on a timer. An index that is old or missing only makes statements slower.
 */
public final class AccrualIndexer {
  public static final Duration EVERY = Duration.ofSeconds(15);
  private static final Logger LOG = LoggerFactory.getLogger(AccrualIndexer.class);

  /** Fewer records than this are quick to read, and not worth a new index. */
  private static final long LEAST_NEW_OFFSETS = 1_000;

  /** A day's sums are written whole, so that waits for this many new records for each. */
  private static final long RECORDS_PER_SUM = 10;

  /** But no longer than this many calls. */
  private static final int MOST_WAITS = 40;

  /** Bounds the sums that are in memory, and what a restart loses. */
  private static final long OFFSETS_PER_STEP = 2_000_000;

  /** How one partition was left. */
  private static final class Indexed {
    long end;
    long sums;
    int waits;
  }

  private final Cluster cluster;
  private final TermsLog terms;
  private final Map<Integer, Indexed> byPartition = new HashMap<>();
  private boolean denied;

  public AccrualIndexer(Cluster cluster, TermsLog terms) {
    this.cluster = cluster;
    this.terms = terms;
  }

  public void update() {
    if (denied) {
      return;
    }
    try (KafkaTopicStore topics = new KafkaTopicStore(cluster)) {
      for (TopicStore.Span span : topics.spans(Topics.ACCRUALS)) {
        Indexed indexed =
            byPartition.computeIfAbsent(span.partition().partition(), unused -> new Indexed());
        long grown = span.to() - indexed.end;
        if (grown >= LEAST_NEW_OFFSETS
            && (grown >= RECORDS_PER_SUM * indexed.sums || ++indexed.waits >= MOST_WAITS)) {
          indexed.sums = index(topics, span, terms);
          indexed.end = span.to();
          indexed.waits = 0;
        }
      }
    } catch (AuthorizationException e) {
      denied = true;
      LOG.warn(
          "Statements will read all of {}, as this Kafka user may not Read it to keep its index",
          Topics.ACCRUALS);
    }
  }

  /**
   * Indexes one partition up to the span's end, and says how many sums the last day that it wrote
   * has.
   */
  public static long index(TopicStore topics, TopicStore.Span span, TermsLog terms) {
    Indexing indexing = new Indexing(topics, span, terms);
    while (indexing.index.end < span.to()) {
      indexing.addNext();
    }
    indexing.sumTheRest();
    return indexing.lastSums;
  }

  private static final class Indexing {
    final TopicStore topics;
    final TopicStore.Span span;
    final int partition;
    final SumsTopic stored;
    final Function<String, Days> days;
    final AccrualIndex index;
    long lastSums;

    Indexing(TopicStore topics, TopicStore.Span span, TermsLog terms) {
      this.topics = topics;
      this.span = span;
      partition = span.partition().partition();
      stored = new SumsTopic(topics);
      days = book -> terms.days(book, terms.newestSettings().days());
      index = LedgerRecords.read(topics).index(partition, topics.idOf(Topics.ACCRUALS));
      String sumsId = stored.id();
      if (!sumsId.equals(index.sumsTopicId)) {
        index.sumsByEpochDay.clear();
        index.sumsTopicId = sumsId;
      }
    }

    void addNext() {
      long from = Math.max(span.from(), index.end);
      long to = Math.min(span.to(), from + OFFSETS_PER_STEP);
      Set<Long> known = Set.copyOf(index.days());
      Map<Long, DaySums> fresh = new TreeMap<>();
      topics.read(
          span.between(from, to),
          record -> {
            Accrual accrual = readable(record);
            long day =
                accrual == null ? AccrualIndex.ANY_DAY : AccrualIndex.dayOf(accrual.minute());
            index.add(day, record.offset());
            if (accrual != null) {
              fresh
                  .computeIfAbsent(day, unused -> new DaySums())
                  .add(accrual, record.offset(), days);
            }
          });
      index.end = to;
      fresh.forEach(
          (day, more) -> {
            SumsTopic.Receipt before = index.sumsByEpochDay.remove(day);
            DaySums sums = known.contains(day) ? load(before) : new DaySums();
            if (sums != null && more.byBook().stream().allMatch(sums::add)) {
              store(day, sums);
            }
          });
      publish();
    }

    /** The days that an earlier release indexed, or whose sums were lost. */
    void sumTheRest() {
      for (long day : index.days()) {
        if (!index.sumsByEpochDay.containsKey(day) && !index.sumsTopicId.isEmpty()) {
          DaySums sums = new DaySums();
          topics.read(
              span,
              index.rangesOf(day),
              0,
              record -> {
                Accrual accrual = readable(record);
                if (accrual != null && AccrualIndex.dayOf(accrual.minute()) == day) {
                  sums.add(accrual, record.offset(), days);
                }
              });
          store(day, sums);
          publish();
        }
      }
    }

    private @Nullable DaySums load(SumsTopic.@Nullable Receipt receipt) {
      SumsTopic.Found found =
          receipt == null ? null : stored.read(List.of(receipt), any -> true).get(receipt);
      return found == null ? null : found.unpack();
    }

    private void store(long day, DaySums sums) {
      if (!index.sumsTopicId.isEmpty()) {
        index.sumsByEpochDay.put(day, stored.write(partition, day, sums));
        lastSums = sums.all().stream().mapToLong(SummedAccruals::size).sum();
      }
    }

    private void publish() {
      topics.appendAll(
          out ->
              out.accept(
                  new ProducerRecord<>(
                      Topics.STATUS,
                      AccrualIndex.KEY_PREFIX + partition,
                      AccrualIndex.FORMAT.writeRecord(index))));
    }
  }

  private static @Nullable Accrual readable(ConsumerRecord<String, byte[]> record) {
    try {
      return Accrual.read(record.value());
    } catch (InvalidInputException leftToStatements) {
      return null;
    }
  }
}
