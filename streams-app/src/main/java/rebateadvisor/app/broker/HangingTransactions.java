package rebateadvisor.app.broker;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.internals.Topic;
import org.apache.kafka.common.record.internal.Record;
import org.apache.kafka.common.requests.TransactionResult;
import org.apache.kafka.common.requests.WriteTxnMarkersRequest.TxnMarkerEntry;
import org.apache.kafka.coordinator.transaction.TransactionLog;
import org.apache.kafka.coordinator.transaction.TransactionMetadata;
import org.apache.kafka.coordinator.transaction.TransactionState;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Finds, in the files of a stopped broker, the transactions that its coordinator has finished with
 * but a partition still has open. No timeout ends these, and no reader of committed records or
 * offsets gets past one. {@link SingleNode} says how they came about.
 */
final class HangingTransactions {
  private static final Logger LOG = LoggerFactory.getLogger(HangingTransactions.class);

  private final List<PartitionFiles> partitions;

  /** The coordinator's decisions to commit or abort, oldest first. */
  private final List<TransactionMetadata> decisions = new ArrayList<>();

  private final Map<String, TransactionMetadata> newestById = new HashMap<>();

  private HangingTransactions(List<PartitionFiles> partitions) {
    this.partitions = partitions;
  }

  /** The markers that the coordinator should have written. An outcome is never guessed. */
  static List<TxnMarkerEntry> missingMarkers(Path logs) {
    try {
      return new HangingTransactions(PartitionFiles.allIn(logs)).missingMarkers();
    } catch (IOException e) {
      // The broker may well mend the file, and must get the chance.
      LOG.warn("Cannot check {} for transactions left open", logs, e);
      return List.of();
    }
  }

  private List<TxnMarkerEntry> missingMarkers() throws IOException {
    Map<PartitionFiles, List<PartitionFiles.OpenTransaction>> open = new HashMap<>();
    for (PartitionFiles files : partitions) {
      open.put(files, files.openTransactions());
    }
    Set<Long> producerIds =
        open.values().stream()
            .flatMap(List::stream)
            .map(PartitionFiles.OpenTransaction::producerId)
            .collect(Collectors.toSet());
    if (producerIds.isEmpty()) {
      return List.of();
    }
    readCoordinatorLog(producerIds);
    List<TxnMarkerEntry> markers = new ArrayList<>();
    for (PartitionFiles files : partitions) {
      for (PartitionFiles.OpenTransaction transaction : open.getOrDefault(files, List.of())) {
        if (coordinatorWillEnd(transaction.producerId(), files.partition())) {
          continue;
        }
        TxnMarkerEntry marker = markerFor(transaction, files);
        if (marker != null) {
          markers.add(marker);
        } else {
          LOG.error(
              "{} has a transaction of producer {} open since offset {}, which the embedded broker"
                  + " will never end. Its logs do not agree, or no longer say, whether it was"
                  + " committed, so it stays open and nothing after it can be read. See"
                  + " docs/operating/failures.md",
              files.partition(),
              transaction.producerId(),
              transaction.firstOffset());
        }
      }
    }
    return markers;
  }

  private void readCoordinatorLog(Set<Long> producerIds) throws IOException {
    for (PartitionFiles files : partitions) {
      if (files.partition().topic().equals(Topic.TRANSACTION_STATE_TOPIC_NAME)) {
        files.forEachBatch(0, batch -> batch.forEach(entry -> read(entry, producerIds)));
      }
    }
  }

  private void read(Record entry, Set<Long> producerIds) {
    TransactionLog.ReadResult read = TransactionLog.read(entry.key(), entry.value());
    if (read instanceof TransactionLog.TxnTombstone expired) {
      newestById.remove(expired.transactionId());
    } else if (read instanceof TransactionLog.TxnRecord change) {
      newestById.put(change.transactionId(), change.metadata());
      if (decided(change.metadata()) && producerIds.contains(change.metadata().producerId())) {
        decisions.add(change.metadata());
      }
    }
  }

  private boolean coordinatorWillEnd(long producerId, TopicPartition partition) {
    return newestById.values().stream()
        .anyMatch(
            newest ->
                newest.producerId() == producerId
                    && (newest.state() == TransactionState.ONGOING || decided(newest))
                    && newest.topicPartitions().contains(partition));
  }

  /** Null unless the coordinator and every partition that has ended the transaction agree. */
  private @Nullable TxnMarkerEntry markerFor(
      PartitionFiles.OpenTransaction open, PartitionFiles files) throws IOException {
    // Several if the producer went on, and lost another marker. One marker ends them all.
    List<Short> epochs = new ArrayList<>();
    files.forEachTransactional(
        open.firstOffset(),
        batch -> {
          if (batch.producerId() == open.producerId() && !epochs.contains(batch.producerEpoch())) {
            epochs.add(batch.producerEpoch());
          }
        });
    Set<Boolean> commits = new HashSet<>();
    TransactionMetadata decision = null;
    for (short epoch : epochs) {
      decision = decisionOn(open.producerId(), epoch, files.partition());
      if (decision == null) {
        return null;
      }
      commits.add(decision.state() == TransactionState.PREPARE_COMMIT);
      for (PartitionFiles other : partitions) {
        if (decision.topicPartitions().contains(other.partition())) {
          commits.addAll(commitsIn(other, open.producerId(), epoch));
        }
      }
    }
    if (decision == null || commits.size() != 1) {
      return null;
    }
    return new TxnMarkerEntry(
        open.producerId(),
        decision.producerEpoch(),
        open.coordinatorEpoch(),
        commits.contains(true) ? TransactionResult.COMMIT : TransactionResult.ABORT,
        List.of(files.partition()),
        decision.clientTransactionVersion().featureLevel());
  }

  private @Nullable TransactionMetadata decisionOn(
      long producerId, short recordEpoch, TopicPartition partition) {
    TransactionMetadata newest = null;
    for (TransactionMetadata decision : decisions) {
      // In the newer protocol each decision raises the epoch.
      int raise = decision.clientTransactionVersion().supportsEpochBump() ? 1 : 0;
      if (decision.producerId() == producerId
          && decision.producerEpoch() == recordEpoch + raise
          && decision.topicPartitions().contains(partition)) {
        newest = decision;
      }
    }
    return newest;
  }

  /**
   * Whether the marker after that epoch's records commits them; empty without one. It may be the
   * marker of the producer's next transaction, and so differ from the decision.
   */
  private static Set<Boolean> commitsIn(PartitionFiles files, long producerId, short epoch)
      throws IOException {
    Set<Boolean> commits = new HashSet<>();
    boolean[] awaitsMarker = {false};
    files.forEachTransactional(
        0,
        batch -> {
          if (batch.producerId() != producerId) {
            return;
          }
          if (!batch.isControlBatch()) {
            awaitsMarker[0] |= batch.producerEpoch() == epoch;
          } else if (awaitsMarker[0]) {
            commits.add(PartitionFiles.commits(batch));
            awaitsMarker[0] = false;
          }
        });
    return commits;
  }

  private static boolean decided(TransactionMetadata transaction) {
    return transaction.state() == TransactionState.PREPARE_COMMIT
        || transaction.state() == TransactionState.PREPARE_ABORT;
  }
}
