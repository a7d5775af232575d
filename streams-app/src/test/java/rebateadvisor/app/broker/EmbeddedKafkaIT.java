package rebateadvisor.app.broker;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.TransactionDescription;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.protocol.MessageUtil;
import org.apache.kafka.common.requests.TransactionResult;
import org.apache.kafka.common.requests.WriteTxnMarkersRequest.TxnMarkerEntry;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.coordinator.transaction.TransactionLog;
import org.apache.kafka.coordinator.transaction.TransactionState;
import org.apache.kafka.coordinator.transaction.generated.TransactionLogValue;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import rebateadvisor.app.TopicReader;
import rebateadvisor.app.kafka.Cluster;
import rebateadvisor.app.kafka.Topics;

/**
 * Transactions across a restart. Each has a name: that of its producer, its topic and its group.
 */
class EmbeddedKafkaIT {
  private static final TopicPartition OFFSETS = new TopicPartition("__consumer_offsets", 0);
  private static final TopicPartition STATES = new TopicPartition("__transaction_state", 0);
  private static final String ABORT_EVERY_MILLIS =
      "transaction.abort.timed.out.transaction.cleanup.interval.ms";
  private static final Map<String, String> NO_TIMEOUTS = Map.of(ABORT_EVERY_MILLIS, "3600000");
  private static final int TIMEOUT_MILLIS = 1;
  private static final long OFFSET = 7;

  @TempDir Path directory;
  private EmbeddedKafka kafka;

  @BeforeEach
  void start() throws IOException {
    kafka = EmbeddedKafka.start(0, directory, NO_TIMEOUTS);
  }

  @AfterEach
  void stop() {
    kafka.close();
  }

  @Test
  void aRestartedBrokerDecidesNothingUnderItsOldLeadership() throws Exception {
    begin("overdue");
    kafka.close();
    List<Integer> before = coordinatorEpochs();

    kafka = EmbeddedKafka.start(0, directory, Map.of(ABORT_EVERY_MILLIS, "10"));
    await().atMost(TopicReader.PATIENCE).until(() -> openIn(OFFSETS).isEmpty());

    List<Integer> after = coordinatorEpochs();
    assertThat(after.subList(before.size(), after.size()))
        .isNotEmpty()
        .allSatisfy(epoch -> assertThat(epoch).isGreaterThan(Collections.max(before)));
    assertAborted("overdue");
  }

  @Test
  void transactionsWhoseMarkersWereLostEndAsWasDecidedAndNoneIsGuessed() throws Exception {
    loseMarkers("committed", begin("committed"), TransactionResult.COMMIT);
    loseMarkers("aborted", begin("aborted"), TransactionResult.ABORT);
    TransactionDescription half = begin("half");
    loseMarkers("half", half, TransactionResult.COMMIT);
    endRecords("half", half, TransactionResult.COMMIT);
    // The producer's next transaction was aborted, and took these records with it.
    TransactionDescription torn = begin("torn");
    loseMarkers("torn", torn, TransactionResult.COMMIT);
    endRecords("torn", torn, TransactionResult.ABORT);
    // Compaction has left nothing but the producer's next start.
    TransactionDescription forgotten = begin("forgotten");
    append("forgotten", forgotten, TransactionState.EMPTY, 2);
    TransactionDescription running = begin("running");
    kafka.close();
    // What a kill can leave: no whole snapshot, and part of a batch.
    Files.delete(directory.resolve(".kafka_cleanshutdown"));
    try (var files = Files.newDirectoryStream(directory.resolve("committed-0"), "*.snapshot")) {
      for (Path snapshot : files) {
        Files.write(snapshot, new byte[3]);
      }
    }
    Files.write(
        directory.resolve("committed-0").resolve("0".repeat(20) + ".log"),
        new byte[9],
        StandardOpenOption.APPEND);

    kafka = EmbeddedKafka.start(0, directory, NO_TIMEOUTS);

    assertThat(openIn(OFFSETS))
        .containsExactlyInAnyOrder(torn.producerId(), forgotten.producerId(), running.producerId());
    assertCommitted("committed");
    assertCommitted("half");
    assertAborted("aborted");
  }

  /** Leaves a transaction open, with one record and one offset. */
  private TransactionDescription begin(String name) throws Exception {
    Topics.ensure(cluster(), List.of(name), 1);
    KafkaProducer<String, byte[]> producer =
        cluster()
            .with("transactional.id", name)
            .with("transaction.timeout.ms", Integer.toString(TIMEOUT_MILLIS))
            .producer();
    try (KafkaConsumer<String, byte[]> consumer = consumer(name);
        Admin admin = cluster().admin()) {
      producer.initTransactions();
      producer.beginTransaction();
      producer.send(new ProducerRecord<>(name, name, name.getBytes(UTF_8))).get();
      producer.sendOffsetsToTransaction(
          Map.of(new TopicPartition(name, 0), new OffsetAndMetadata(OFFSET)),
          consumer.groupMetadata());
      return admin.describeTransactions(List.of(name)).description(name).get();
    } finally {
      // Given any time, it would abort.
      producer.close(Duration.ZERO);
    }
  }

  /** Writes what a stuck directory was found to hold, and then the producer's next start. */
  private void loseMarkers(String name, TransactionDescription open, TransactionResult result)
      throws Exception {
    boolean commit = result == TransactionResult.COMMIT;
    append(
        name, open, commit ? TransactionState.PREPARE_COMMIT : TransactionState.PREPARE_ABORT, 1);
    append(
        name, open, commit ? TransactionState.COMPLETE_COMMIT : TransactionState.COMPLETE_ABORT, 1);
    append(name, open, TransactionState.EMPTY, 2);
  }

  /** The coordinator reads this at its next start. */
  private void append(
      String name, TransactionDescription open, TransactionState state, int epochsLater)
      throws Exception {
    TransactionLogValue value =
        new TransactionLogValue()
            .setProducerId(open.producerId())
            .setProducerEpoch((short) (open.producerEpoch() + epochsLater))
            .setTransactionStatus(state.id())
            .setTransactionLastUpdateTimestampMs(System.currentTimeMillis())
            .setClientTransactionVersion((short) 2);
    if (state == TransactionState.PREPARE_COMMIT || state == TransactionState.PREPARE_ABORT) {
      for (TopicPartition partition : open.topicPartitions()) {
        value
            .transactionPartitions()
            .add(
                new TransactionLogValue.PartitionsSchema()
                    .setTopic(partition.topic())
                    .setPartitionIds(List.of(partition.partition())));
      }
    }
    // Only a client of this name may write to an internal topic.
    try (KafkaProducer<byte[], byte[]> producer =
        new KafkaProducer<>(
            Map.of("bootstrap.servers", kafka.bootstrap(), "client.id", "__admin_client"),
            new ByteArraySerializer(),
            new ByteArraySerializer())) {
      producer
          .send(
              new ProducerRecord<>(
                  STATES.topic(),
                  TransactionLog.keyToBytes(name),
                  MessageUtil.toVersionPrefixedBytes((short) 1, value)))
          .get();
    }
  }

  private void endRecords(String name, TransactionDescription open, TransactionResult result)
      throws IOException {
    MarkerWriter.write(
        "127.0.0.1",
        kafka.port(),
        new TxnMarkerEntry(
            open.producerId(),
            (short) (open.producerEpoch() + 1),
            0,
            result,
            List.of(new TopicPartition(name, 0)),
            (short) 2));
  }

  private void assertCommitted(String name) {
    assertEnded(name, List.of(name), List.of(OFFSET));
  }

  private void assertAborted(String name) {
    assertEnded(name, List.of(), List.of());
  }

  private void assertEnded(String name, List<String> keys, List<Long> offsets) {
    TopicPartition partition = new TopicPartition(name, 0);
    await().atMost(TopicReader.PATIENCE).until(() -> openIn(partition).isEmpty());
    try (TopicReader reader = new TopicReader(cluster(), name);
        KafkaConsumer<String, byte[]> consumer = consumer(name)) {
      assertThat(reader.records()).map(ConsumerRecord::key).isEqualTo(keys);
      // The call in which the ledger stalled.
      assertThat(consumer.committed(Set.of(partition), TopicReader.PATIENCE).values())
          .filteredOn(offset -> offset != null)
          .map(OffsetAndMetadata::offset)
          .isEqualTo(offsets);
    }
  }

  /** The ids of the producers that have a transaction open. */
  private List<Long> openIn(TopicPartition partition) throws Exception {
    try (Admin admin = cluster().admin()) {
      return admin
          .describeProducers(List.of(partition))
          .partitionResult(partition)
          .get()
          .activeProducers()
          .stream()
          .filter(producer -> producer.currentTransactionStartOffset().isPresent())
          .map(producer -> producer.producerId())
          .toList();
    }
  }

  /** The leader epoch under which each of the coordinator's records was written. */
  private List<Integer> coordinatorEpochs() throws IOException {
    List<Integer> epochs = new ArrayList<>();
    new PartitionFiles(STATES, directory.resolve(STATES.toString()))
        .forEachBatch(0, batch -> epochs.add(batch.partitionLeaderEpoch()));
    return epochs;
  }

  private KafkaConsumer<String, byte[]> consumer(String name) {
    return cluster().with("group.id", name).with("enable.auto.commit", "false").consumerOf(name);
  }

  private Cluster cluster() {
    return new Cluster(kafka.bootstrap(), Map.of());
  }
}
