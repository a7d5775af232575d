package rebateadvisor.app.broker;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.record.internal.ControlRecordType;
import org.apache.kafka.common.record.internal.EndTransactionMarker;
import org.apache.kafka.common.record.internal.FileRecords;
import org.apache.kafka.common.record.internal.RecordBatch;
import org.apache.kafka.storage.internals.log.CorruptSnapshotException;
import org.apache.kafka.storage.internals.log.ProducerStateEntry;
import org.apache.kafka.storage.internals.log.ProducerStateManager;

/** Reads one partition of a stopped broker. It changes nothing. */
record PartitionFiles(TopicPartition partition, Path directory) {
  private static final Pattern NAME = Pattern.compile("(.+)-(\\d{1,9})");

  /** A producer's transaction that has records here, and no marker after them. */
  record OpenTransaction(long producerId, long firstOffset, int coordinatorEpoch) {}

  static List<PartitionFiles> allIn(Path logs) throws IOException {
    List<PartitionFiles> partitions = new ArrayList<>();
    try (Stream<Path> entries = Files.list(logs)) {
      for (Path entry : entries.filter(Files::isDirectory).sorted().toList()) {
        Matcher name = NAME.matcher(entry.getFileName().toString());
        if (name.matches() && !name.group(1).equals("__cluster_metadata")) {
          partitions.add(
              new PartitionFiles(
                  new TopicPartition(name.group(1), Integer.parseInt(name.group(2))), entry));
        }
      }
    }
    return partitions;
  }

  /** Like the broker, reads only what follows its newest snapshot of the producers. */
  List<OpenTransaction> openTransactions() throws IOException {
    Map<Long, Long> firstOffsets = new HashMap<>();
    Map<Long, Integer> coordinatorEpochs = new HashMap<>();
    long fromOffset = 0;
    List<Path> snapshots = files(".snapshot");
    for (int i = snapshots.size() - 1; i >= 0 && fromOffset == 0; i--) {
      try {
        for (ProducerStateEntry entry :
            ProducerStateManager.readSnapshot(snapshots.get(i).toFile())) {
          coordinatorEpochs.put(entry.producerId(), entry.coordinatorEpoch());
          entry
              .currentTxnFirstOffset()
              .ifPresent(offset -> firstOffsets.put(entry.producerId(), offset));
        }
        fromOffset = offsetOf(snapshots.get(i));
      } catch (CorruptSnapshotException e) {
        // Half written at a kill. The one before it will do.
      }
    }
    forEachTransactional(
        fromOffset,
        batch -> {
          if (batch.isControlBatch()) {
            firstOffsets.remove(batch.producerId());
            coordinatorEpochs.put(batch.producerId(), marker(batch).coordinatorEpoch());
          } else {
            firstOffsets.putIfAbsent(batch.producerId(), batch.baseOffset());
          }
        });
    List<OpenTransaction> open = new ArrayList<>();
    firstOffsets.forEach(
        (id, offset) ->
            open.add(
                new OpenTransaction(
                    id, offset, Math.max(0, coordinatorEpochs.getOrDefault(id, 0)))));
    return open;
  }

  void forEachTransactional(long fromOffset, Consumer<RecordBatch> action) throws IOException {
    forEachBatch(
        fromOffset,
        batch -> {
          if (batch.isTransactional()) {
            action.accept(batch);
          }
        });
  }

  /** Leaves out a last batch that a kill cut short, as the broker will. */
  void forEachBatch(long fromOffset, Consumer<RecordBatch> action) throws IOException {
    List<Path> segments = files(".log");
    for (int i = 0; i < segments.size(); i++) {
      if (i + 1 < segments.size() && offsetOf(segments.get(i + 1)) <= fromOffset) {
        continue;
      }
      try (FileRecords segment = FileRecords.open(segments.get(i).toFile(), false)) {
        for (RecordBatch batch : segment.batches()) {
          if (batch.baseOffset() >= fromOffset) {
            action.accept(batch);
          }
        }
      } catch (KafkaException e) {
        throw new IOException(segments.get(i) + " is damaged", e);
      }
    }
  }

  static boolean commits(RecordBatch marker) {
    return marker(marker).controlType() == ControlRecordType.COMMIT;
  }

  private static EndTransactionMarker marker(RecordBatch batch) {
    return EndTransactionMarker.deserialize(batch.iterator().next());
  }

  /** In the order of their offsets, which their names give with leading zeros. */
  private List<Path> files(String suffix) throws IOException {
    try (Stream<Path> files = Files.list(directory)) {
      return files
          .filter(file -> file.getFileName().toString().matches("\\d{20}\\" + suffix))
          .sorted()
          .toList();
    }
  }

  private static long offsetOf(Path file) {
    return Long.parseLong(file.getFileName().toString().substring(0, 20));
  }
}
