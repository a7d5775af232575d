package rebateadvisor.app.ledger.statement;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.IntToLongFunction;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.AuthorizationException;
import rebateadvisor.app.kafka.OffsetRange;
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
  /** Takes the records of a period, or their sums. */
  interface Reader {
    void accept(Accrual accrual, ConsumerRecord<String, byte[]> record);

    /** Gives where the records lie that it needs one by one. With none, the sums have served. */
    List<OffsetRange> take(SummedAccruals sums, int partition);

    default boolean wantsBook(String book) {
      return true;
    }

    /** By the record's key, which spares parsing it. */
    default boolean mayWant(String key) {
      return true;
    }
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
    readWithJson(selection, (accrual, json) -> accruals.accept(accrual));
  }

  /** The same, each with its record's value. */
  public void readWithJson(AccrualSelection selection, BiConsumer<Accrual, byte[]> accruals) {
    read(
        selection.period(),
        new Reader() {
          @Override
          public void accept(Accrual accrual, ConsumerRecord<String, byte[]> record) {
            if (selection.includes(accrual)) {
              accruals.accept(accrual, record.value());
            }
          }

          @Override
          public List<OffsetRange> take(SummedAccruals sums, int partition) {
            return sums.offsets(selection.period());
          }

          @Override
          public boolean wantsBook(String book) {
            return selection.book() == null || selection.book().equals(book);
          }

          @Override
          public boolean mayWant(String key) {
            // A maker's name may have a bar too.
            for (int bar = key.indexOf('|'); bar >= 0; bar = key.indexOf('|', bar + 1)) {
              if (selection.concerns(key.substring(0, bar), key.substring(bar + 1))) {
                return true;
              }
            }
            return !key.contains("|");
          }
        });
  }

  /** Adds the period's accruals to a month's spending. */
  public void read(StatementPeriod period, MonthSpend spend) {
    read(
        period,
        new Reader() {
          @Override
          public void accept(Accrual accrual, ConsumerRecord<String, byte[]> record) {
            if (period.contains(accrual.minute())) {
              spend.accept(accrual);
            }
          }

          @Override
          public List<OffsetRange> take(SummedAccruals sums, int partition) {
            if (!period.contains(sums.firstMinute()) || !period.contains(sums.lastMinute())) {
              return sums.offsets(period);
            }
            spend.add(sums);
            return List.of();
          }
        });
  }

  private void read(StatementPeriod period, Reader reader) {
    read(period, records().orElseGet(LedgerRecords::none), partition -> Long.MAX_VALUE, reader);
  }

  /**
   * Hands over at least the period's records or their sums, and the records of earlier times from
   * an offset on. Gives where each partition ended.
   */
  Map<Integer, Long> read(
      StatementPeriod period,
      LedgerRecords known,
      IntToLongFunction earlierFromOffset,
      Reader reader) {
    String topicId = topics.idOf(Topics.ACCRUALS);
    List<TopicStore.Span> spans = topics.spans(Topics.ACCRUALS);
    spans.forEach(span -> requireWhole(span.partition(), span.from()));
    SumsTopic stored = new SumsTopic(topics);
    String sumsId = stored.id();
    List<SumsTopic.Receipt> receipts = new ArrayList<>();
    for (TopicStore.Span span : spans) {
      AccrualIndex index = known.index(span.partition().partition(), topicId);
      // A statement is of the records that the topic holds, so sums of lost ones do not count.
      if (index.sumsTopicId.equals(sumsId) && span.from() == 0 && index.end <= span.to()) {
        receipts.addAll(index.sumsOf(period).values());
      }
    }
    Map<SumsTopic.Receipt, SumsTopic.Found> found = stored.read(receipts, reader::wantsBook);
    Map<Integer, Long> ends = new TreeMap<>();
    for (TopicStore.Span span : spans) {
      int partition = span.partition().partition();
      ends.put(partition, span.to());
      AccrualIndex index = known.index(partition, topicId);
      SumsTaken taken = new SumsTaken(index);
      index
          .sumsOf(period)
          .forEach(
              (day, receipt) ->
                  taken.offer(day, found.get(receipt), sums -> reader.take(sums, partition)));
      topics.read(
          span,
          taken.rangesLeft(period, earlierFromOffset.applyAsLong(partition)),
          OffsetRange.NEAR_OFFSETS,
          record -> {
            recordsRead++;
            if (reader.mayWant(Objects.toString(record.key(), ""))) {
              parse(record)
                  .filter(
                      accrual ->
                          reader.wantsBook(accrual.book()) && !taken.has(accrual, record.offset()))
                  .ifPresent(accrual -> reader.accept(accrual, record));
            }
          });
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
