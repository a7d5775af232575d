package rebateadvisor.app.web.view;

import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.InterruptException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import rebateadvisor.app.kafka.Cluster;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.solver.model.InvalidInputException;

/** Feeds a {@link ClusterView} from Kafka, on a thread of its own. */
public final class ViewFollower implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(ViewFollower.class);

  private final KafkaConsumer<String, byte[]> consumer;
  private final ClusterView view;
  private final Thread thread = new Thread(this::follow, "view-follower");

  private ViewFollower(Cluster cluster, ClusterView view) {
    this.view = view;
    consumer = cluster.consumerOf(Topics.MODELS, Topics.STATUS, Topics.ALERTS);
  }

  public static ViewFollower start(Cluster cluster, ClusterView view) {
    ViewFollower follower = new ViewFollower(cluster, view);
    follower.thread.start();
    return follower;
  }

  private void follow() {
    while (!Thread.currentThread().isInterrupted()) {
      try {
        if (!view.caughtUp()) {
          Cluster.readToEnd(consumer, this::hand);
          view.markCaughtUp();
        }
        consumer.poll(Duration.ofSeconds(1)).forEach(this::hand);
      } catch (InterruptException stopping) {
        return;
      } catch (KafkaException e) {
        LOG.warn("Cannot read the dashboard's topics; retrying: {}", e.getMessage());
        LockSupport.parkNanos(TimeUnit.SECONDS.toNanos(5));
      }
    }
  }

  private void hand(ConsumerRecord<String, byte[]> record) {
    try {
      view.accept(
          record.topic(), Objects.toString(record.key(), ""), record.value(), record.timestamp());
    } catch (InvalidInputException e) {
      LOG.warn("Skipping {} at offset {}: {}", record.topic(), record.offset(), e.getMessage());
    }
  }

  @Override
  public void close() throws InterruptedException {
    thread.interrupt();
    thread.join();
    consumer.close();
  }
}
