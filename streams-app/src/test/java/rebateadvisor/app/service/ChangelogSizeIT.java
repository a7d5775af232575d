package rebateadvisor.app.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;
import rebateadvisor.app.TopicReader;
import rebateadvisor.app.kafka.TopicCursor;
import rebateadvisor.app.kafka.TopicSetup;
import rebateadvisor.app.kafka.Topics;

class ChangelogSizeIT extends TopicAdminTest {
  private static final int KEYS = 100;
  private static final int MINUTES = 360;

  @Test
  void sixHoursOfChangesLeaveMinutesToRestore() throws Exception {
    startBroker(Map.of("log.cleaner.backoff.ms", "100"));
    // A running service would start the status topic with a record of today.
    TopicSetup.prepare(cluster, 1);
    List<String> topics = List.of(LATEST, BOOKS, WAITING, Topics.STATUS);

    long startMillis = System.currentTimeMillis() - Duration.ofMinutes(MINUTES).toMillis();
    try (KafkaProducer<String, byte[]> producer = cluster.producer()) {
      for (int minute = 0; minute < MINUTES; minute++) {
        long atMillis = startMillis + Duration.ofMinutes(minute).toMillis();
        for (String topic : topics) {
          for (int key = 0; key < KEYS; key++) {
            var unused =
                producer.send(new ProducerRecord<>(topic, 0, atMillis, "k" + key, new byte[8]));
          }
        }
        producer.flush();
      }
    }

    for (String topic : topics) {
      await(topic)
          .atMost(TopicReader.PATIENCE)
          .untilAsserted(() -> assertThat(recordsIn(topic)).isBetween(KEYS, 30 * KEYS));
      // The cleaner times tombstones by its own clock, which a test cannot move.
      assertThat(settings(topic))
          .containsEntry("delete.retention.ms", topic.equals(WAITING) ? "600000" : "3600000");
    }
  }

  @Test
  void theFirstReleasesTopicsGetTheSettingsThatTheOperatorHasNotChosen() throws Exception {
    startBroker(Map.of());
    create(WAITING, 1, Map.of("cleanup.policy", "compact"));
    create(BOOKS, 1, Map.of("cleanup.policy", "compact", "segment.ms", "7200000"));
    create(Topics.STATUS, 1, Map.of("cleanup.policy", "compact", "segment.ms", "600000"));

    teardown.add(RunningService.start(kafka, "partitions: 1"));

    assertThat(settings(WAITING))
        .containsEntry("segment.ms", "600000")
        .containsEntry("delete.retention.ms", "600000");
    assertThat(settings(BOOKS))
        .containsEntry("segment.ms", "7200000")
        .containsEntry("delete.retention.ms", "3600000");
    assertThat(settings(Topics.STATUS)).containsEntry("delete.retention.ms", "3600000");
  }

  private int recordsIn(String topic) {
    AtomicInteger count = new AtomicInteger();
    try (TopicCursor cursor = new TopicCursor(cluster, topic)) {
      cursor.drain(record -> count.incrementAndGet());
    }
    return count.get();
  }
}
