package rebateadvisor.app.kafka;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import rebateadvisor.app.broker.EmbeddedKafka;

class TopicCursorIT {
  @TempDir Path directory;

  @Test
  void aSnapshotWaitsForAnOpenTransactionAndMissesNoCommitBehindIt() throws Exception {
    try (EmbeddedKafka kafka = EmbeddedKafka.start(0, directory)) {
      Cluster cluster = new Cluster(kafka.bootstrap(), Map.of());
      Topics.ensure(cluster, List.of(Topics.MODELS, Topics.MAKERS), 1);
      try (KafkaProducer<String, byte[]> other =
              cluster.with("transactional.id", "other").producer();
          KafkaTopicStore topics = new KafkaTopicStore(cluster)) {
        other.initTransactions();
        other.beginTransaction();
        other.send(new ProducerRecord<>(Topics.MODELS, "open", new byte[1])).get();
        topics.append(new ProducerRecord<>(Topics.MODELS, "committed", new byte[1])).get();

        CompletableFuture<Set<String>> keys =
            CompletableFuture.supplyAsync(() -> topics.newest(Topics.MODELS).keySet());
        assertThatThrownBy(() -> keys.get(1, TimeUnit.SECONDS))
            .isInstanceOf(TimeoutException.class);
        other.abortTransaction();

        assertThat(keys.get()).containsExactly("committed");
        assertThat(topics.isCompacted(Topics.MAKERS)).isFalse();
        Topics.ensure(cluster, List.of(Topics.STATUS), 1);
        assertThat(topics.isCompacted(Topics.STATUS)).isTrue();
      }
    }
  }
}
