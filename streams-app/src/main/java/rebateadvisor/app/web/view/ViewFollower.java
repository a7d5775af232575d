package rebateadvisor.app.web.view;

import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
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
  private final Consumer<ConsumerRecord<String, byte[]>> records;
  private final Runnable markCaughtUp;
  private final Runnable markBehind;
  private final String what;
  private final Thread thread;

  private ViewFollower(
      String name,
      String what,
      KafkaConsumer<String, byte[]> consumer,
      Consumer<ConsumerRecord<String, byte[]>> records,
      Runnable markCaughtUp,
      Runnable markBehind) {
    this.markBehind = markBehind;
    this.what = what;
    this.consumer = consumer;
    this.records = records;
    this.markCaughtUp = markCaughtUp;
    thread = new Thread(this::follow, name);
  }

  public static ViewFollower start(Cluster cluster, ClusterView view) {
    return new ViewFollower(
            "view-follower",
            "the dashboard's topics",
            cluster.consumerOf(Topics.MODELS, Topics.STATUS, Topics.ALERTS),
            record ->
                view.accept(record.topic(), keyOf(record), record.value(), record.timestamp()),
            view::markCaughtUp,
            // Its books say by themselves when they have gone silent.
            () -> {})
        .started();
  }

  /** Advice is plentiful, so it has a follower of its own, and never delays the other topics. */
  public static ViewFollower startOnAdvice(Cluster cluster, LatestAdvice advice) {
    return new ViewFollower(
            "advice-follower",
            Topics.ADVICE + " for firms' streams",
            cluster.consumerOf(Topics.ADVICE),
            record -> advice.accept(keyOf(record), record.value()),
            advice::markCaughtUp,
            advice::markBehind)
        .started();
  }

  private ViewFollower started() {
    thread.start();
    return this;
  }

  private static String keyOf(ConsumerRecord<String, byte[]> record) {
    return Objects.toString(record.key(), "");
  }

  private void follow() {
    boolean caughtUp = false;
    while (!Thread.currentThread().isInterrupted()) {
      try {
        if (!caughtUp) {
          Cluster.readToEnd(consumer, this::hand);
          markCaughtUp.run();
          caughtUp = true;
        }
        consumer.poll(Duration.ofSeconds(1)).forEach(this::hand);
      } catch (InterruptException stopping) {
        return;
      } catch (KafkaException e) {
        caughtUp = false;
        markBehind.run();
        LOG.warn("Cannot read {}; retrying: {}", what, e.getMessage());
        LockSupport.parkNanos(TimeUnit.SECONDS.toNanos(5));
      }
    }
  }

  private void hand(ConsumerRecord<String, byte[]> record) {
    try {
      records.accept(record);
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
