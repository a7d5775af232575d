package rebateadvisor.app.service;

import java.time.Duration;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.common.KafkaException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import rebateadvisor.app.alert.Alert;
import rebateadvisor.app.alert.topic.AlertTopic;
import rebateadvisor.app.kafka.Cluster;
import rebateadvisor.app.kafka.Topics;

/** Writes alerts in order on a thread of its own, and keeps trying while Kafka is away. */
final class AlertSender implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(AlertSender.class);
  private static final long RETRY_SECONDS = 5;
  private static final long CLOSE_SECONDS = 2;

  private final KafkaProducer<String, byte[]> producer;
  private final ExecutorService thread =
      Executors.newSingleThreadExecutor(task -> new Thread(task, "alert-sender"));

  AlertSender(Cluster cluster) {
    producer = cluster.producer();
  }

  void send(Alert alert) {
    thread.execute(() -> deliver(alert));
  }

  private void deliver(Alert alert) {
    try {
      while (true) {
        try {
          producer.send(AlertTopic.ALERTS.record(alert)).get();
          return;
        } catch (ExecutionException | KafkaException e) {
          LOG.warn("Cannot write to {}; retrying: {}", Topics.ALERTS, e.getMessage());
          TimeUnit.SECONDS.sleep(RETRY_SECONDS);
        }
      }
    } catch (InterruptedException stopping) {
      Thread.currentThread().interrupt();
    }
  }

  @Override
  public void close() throws InterruptedException {
    thread.shutdown();
    try {
      thread.awaitTermination(CLOSE_SECONDS, TimeUnit.SECONDS);
    } finally {
      thread.shutdownNow();
      producer.close(Duration.ZERO);
    }
  }
}
