package rebateadvisor.app.ledger.statement;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.IntToLongFunction;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.AuthorizationException;
import rebateadvisor.app.kafka.TopicStore;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.app.ledger.accrual.Accrual;
import rebateadvisor.app.ledger.accrual.AccrualSelection;
import rebateadvisor.app.ledger.accrual.StatementPeriod;
import rebateadvisor.solver.model.InvalidInputException;

/**
 * Reads the committed records of {@code rebate.accruals} that a period needs, all of them or none.
 */
public final class AccrualLog {
  /** Takes a record with its place in the topic. */
  interface Reader {
    void accept(Accrual accrual, int partition, long offset);
  }

  private final TopicStore topics;
  private final Set<String> skipped;
  private final boolean mayBeTrimmed;
  private long recordsRead;

  /**
   * @param skipped unreadable records that the operator has chosen to pass over, as
   *     PARTITION:OFFSET
   * @param mayBeTrimmed whether the operator vouches that no deleted record matters
   */
  public AccrualLog(TopicStore topics, Set<String> skipped, boolean mayBeTrimmed) {
    this.topics = topics;
    this.skipped = skipped;
    this.mayBeTrimmed = mayBeTrimmed;
    topics.require(Topics.ACCRUALS);
  }

  public TopicStore topics() {
    return topics;
  }

  public boolean mayBeTrimmed() {
    return mayBeTrimmed;
  }

  /** Empty for a Kafka user who may not read {@code rebate.status}. */
  Optional<LedgerRecords> records() {
    try {
      return topics.exists(Topics.STATUS)
          ? Optional.of(LedgerRecords.read(topics))
          : Optional.empty();
    } catch (AuthorizationException denied) {
      return Optional.empty();
    }
  }

  /** How many records have been read, wanted or not. */
  public long recordsRead() {
    return recordsRead;
  }

  /**
   * Hands over the selected accruals among all that were committed before the call, whether or not
   * their month is closed.
   */
  public void read(AccrualSelection selection, Consumer<Accrual> accruals) {
    read(
        selection.period(),
        records().orElseGet(LedgerRecords::none),
        partition -> Long.MAX_VALUE,
        (accrual, partition, offset) -> {
          if (selection.includes(accrual)) {
            accruals.accept(accrual);
          }
        });
  }

  /**
   * Hands over at least the period's records, and those of earlier times from an offset on. Gives
   * where each partition ended.
   */
  Map<Integer, Long> read(
      StatementPeriod period,
      LedgerRecords known,
      IntToLongFunction earlierFromOffset,
      Reader reader) {
    String topicId = topics.idOf(Topics.ACCRUALS);
    Map<Integer, Long> ends = new TreeMap<>();
    List<TopicStore.Span> spans = topics.spans(Topics.ACCRUALS);
    spans.forEach(span -> requireWhole(span.partition(), span.from()));
    for (TopicStore.Span span : spans) {
      int number = span.partition().partition();
      ends.put(number, span.to());
      for (AccrualIndex.Range range :
          known
              .index(number, topicId)
              .ranges(period, earlierFromOffset.applyAsLong(number), span.to())) {
        topics.read(
            span.between(Math.max(span.from(), range.from()), range.to()),
            record -> {
              recordsRead++;
              parse(record).ifPresent(accrual -> reader.accept(accrual, number, record.offset()));
            });
      }
    }
    return ends;
  }

  private void requireWhole(TopicPartition partition, long firstOffset) {
    if (firstOffset > 0 && !mayBeTrimmed) {
      throw new InvalidInputException(
          ("partition %s of %s has lost its records before offset %s, so sums may be short; if none"
                  + " of them was for this period, add --allow-trimmed")
              .formatted(partition.partition(), Topics.ACCRUALS, firstOffset));
    }
  }

  private Optional<Accrual> parse(ConsumerRecord<String, byte[]> record) {
    try {
      return Optional.of(Accrual.read(record.value()));
    } catch (InvalidInputException e) {
      String place = record.partition() + ":" + record.offset();
      if (skipped.contains(place)) {
        return Optional.empty();
      }
      throw new InvalidInputException(
          "cannot read %s at partition %s, offset %s: %s. If it is not the ledger's, add --skip-record %s"
              .formatted(
                  Topics.ACCRUALS, record.partition(), record.offset(), e.getMessage(), place),
          e);
    }
  }
}
