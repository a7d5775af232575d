package rebateadvisor.app.service;

import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListConsumerGroupOffsetsOptions;
import org.apache.kafka.clients.admin.ListConsumerGroupOffsetsSpec;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.GroupIdNotFoundException;
import org.apache.kafka.common.errors.TimeoutException;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.eventtime.stream.LedgerTopology;
import rebateadvisor.app.kafka.Cluster;
import rebateadvisor.app.kafka.Topics;

/** Asks Kafka why the ledger stream as a whole cannot run. It takes up to a few seconds. */
final class LedgerDiagnosis {
  private static final String GROUP = LedgerTopology.APPLICATION_ID;
  private static final String TIMEOUT_MILLIS = "4000";
  private static final List<String> TOPICS_READ =
      List.of(
          Topics.MARKET,
          Topics.MAKERS,
          Topics.COMMANDS,
          Topics.PROGRESS,
          GROUP + "-by-book-repartition");
  private static final int LOOKS = 5;
  private static final Duration LOOK_EVERY = Duration.ofMillis(170);

  private final Cluster cluster;
  private final Supplier<Optional<String>> ownTrouble;

  /**
   * {@code ownTrouble} is what keeps this instance's own ledger stream from running, if anything.
   */
  LedgerDiagnosis(Cluster cluster, Supplier<Optional<String>> ownTrouble) {
    this.cluster =
        cluster
            .with("admin.default.api.timeout.ms", TIMEOUT_MILLIS)
            .with("admin.request.timeout.ms", TIMEOUT_MILLIS);
    this.ownTrouble = ownTrouble;
  }

  Optional<String> cause() {
    Admin admin = cluster.admin();
    try {
      return Optional.ofNullable(ask(admin)).or(ownTrouble);
    } finally {
      admin.close(Duration.ZERO);
    }
  }

  private @Nullable String ask(Admin admin) {
    var brokers = admin.describeCluster().nodes();
    var transactions = admin.describeTransactions(List.of(GROUP + "-probe")).all();
    var group = admin.describeConsumerGroups(List.of(GROUP)).all();

    if (failureOf(brokers) != null) {
      return "Kafka does not answer";
    }
    if (failureOf(transactions) instanceof TimeoutException) {
      return ("Kafka offers no transactions. It has %s broker(s) up, and"
              + " transaction.state.log.replication.factor and transaction.state.log.min.isr"
              + " must be no more than that")
          .formatted(cluster.await(brokers, "list brokers").size());
    }
    Throwable noGroup = failureOf(group);
    if (noGroup instanceof TimeoutException) {
      return "Kafka has no coordinator for consumer groups; offsets.topic.replication.factor must"
          + " be no more than its brokers";
    }
    if (offsetsAreBlocked(admin)) {
      return "a transaction that is still open in __consumer_offsets blocks the offsets of "
          + GROUP
          + "; kafka-transactions.sh find-hanging shows it";
    }
    boolean nobody =
        noGroup instanceof GroupIdNotFoundException
            || (noGroup == null
                && cluster.await(group, "describe " + GROUP).values().stream()
                    .allMatch(found -> found.members().isEmpty()));
    return nobody && ownTrouble.get().isEmpty()
        ? "no instance runs the ledger; start one with --role ledger or all"
        : null;
  }

  /** Each commit blocks its offsets for a moment, so only those that stay blocked count. */
  private boolean offsetsAreBlocked(Admin admin) {
    try {
      Set<TopicPartition> blocked =
          new HashSet<>(cluster.partitions(admin, TOPICS_READ, "describe topics"));
      for (int look = 0; look < LOOKS && !blocked.isEmpty(); look++) {
        LockSupport.parkNanos(LOOK_EVERY.toNanos());
        var asked = new ListConsumerGroupOffsetsSpec().topicPartitions(List.copyOf(blocked));
        var options = new ListConsumerGroupOffsetsOptions().requireStable(true);
        var stable = admin.listConsumerGroupOffsets(Map.of(GROUP, asked), options);
        // The answer leaves out a partition that is blocked.
        blocked.removeAll(
            cluster.await(stable.partitionsToOffsetAndMetadata(), "read offsets").keySet());
      }
      return !blocked.isEmpty();
    } catch (KafkaException unknown) {
      return false;
    }
  }

  private @Nullable Throwable failureOf(KafkaFuture<?> call) {
    try {
      cluster.await(call, "diagnose the ledger");
      return null;
    } catch (KafkaException e) {
      return e.getCause();
    }
  }
}
