package rebateadvisor.app.ledger.statement;

import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.AuthorizationException;
import rebateadvisor.app.kafka.Cluster;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.app.ledger.Accrual;
import rebateadvisor.app.ledger.LedgerStatus;
import rebateadvisor.app.ledger.topic.LedgerStatuses;
import rebateadvisor.solver.model.InvalidInputException;

/** Reads every committed record of {@code rebate.accruals}, or refuses. */
public final class AccrualLog {
  private static final Duration POLL = Duration.ofMillis(100);

  /** Longer than a dead writer's transaction stays open by default. */
  private static final Duration PATIENCE = Duration.ofSeconds(90);

  private final Cluster cluster;
  private final Set<String> skipped;
  private final boolean mayBeTrimmed;

  /**
   * @param skipped unreadable records that the operator has chosen to pass over, as
   *     PARTITION:OFFSET
   * @param mayBeTrimmed whether the operator vouches that no deleted record matters
   */
  public AccrualLog(Cluster cluster, Set<String> skipped, boolean mayBeTrimmed) {
    // Whatever the config file says, an aborted record is not money.
    this.cluster =
        cluster
            .with("consumer." + ConsumerConfig.ISOLATION_LEVEL_CONFIG, "read_committed")
            .with("consumer." + ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "earliest");
    this.skipped = skipped;
    this.mayBeTrimmed = mayBeTrimmed;
    Topics.require(cluster, Topics.ACCRUALS);
  }

  Cluster cluster() {
    return cluster;
  }

  /** How far each book's ledger has got; empty for a Kafka user who may not read that. */
  public Optional<SortedMap<String, LedgerStatus>> ledgers() {
    try {
      return Topics.exists(cluster, Topics.STATUS)
          ? Optional.of(LedgerStatuses.read(cluster))
          : Optional.empty();
    } catch (AuthorizationException denied) {
      return Optional.empty();
    }
  }

  /** Hands over the selected accruals among all that were committed before the call. */
  public void read(AccrualSelection selection, Consumer<Accrual> accruals) {
    try (KafkaConsumer<String, byte[]> consumer = cluster.consumerOf(Topics.ACCRUALS)) {
      consumer.beginningOffsets(consumer.assignment()).forEach(this::requireWhole);
      Map<TopicPartition, Long> ends = writtenEnds(consumer.assignment());
      long leftBefore = Long.MAX_VALUE;
      long movedAtNanos = 0;
      for (long left = left(consumer, ends); left > 0; left = left(consumer, ends)) {
        if (left < leftBefore) {
          leftBefore = left;
          movedAtNanos = System.nanoTime();
        } else if (System.nanoTime() - movedAtNanos > PATIENCE.toNanos()) {
          throw new KafkaException(
              "cannot read %s to its end: for %s seconds a broker has been away or a transaction open"
                  .formatted(Topics.ACCRUALS, PATIENCE.toSeconds()));
        }
        for (ConsumerRecord<String, byte[]> record : consumer.poll(POLL)) {
          parse(record).filter(selection::includes).ifPresent(accruals);
        }
      }
    }
  }

  /** The consumer's own ends stop at an open transaction, and would hide commits behind it. */
  private Map<TopicPartition, Long> writtenEnds(Set<TopicPartition> partitions) {
    try (Admin admin = cluster.admin()) {
      Map<TopicPartition, OffsetSpec> latest =
          partitions.stream()
              .collect(Collectors.toMap(Function.identity(), unused -> OffsetSpec.latest()));
      return cluster
          .await(admin.listOffsets(latest).all(), "find the end of " + Topics.ACCRUALS)
          .entrySet()
          .stream()
          .collect(Collectors.toMap(Map.Entry::getKey, end -> end.getValue().offset()));
    }
  }

  private static long left(KafkaConsumer<String, byte[]> consumer, Map<TopicPartition, Long> ends) {
    return ends.entrySet().stream()
        .mapToLong(end -> Math.max(0, end.getValue() - consumer.position(end.getKey())))
        .sum();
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
