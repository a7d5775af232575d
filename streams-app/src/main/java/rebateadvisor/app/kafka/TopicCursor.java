package rebateadvisor.app.kafka;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.InterruptException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Reads topics outside the streams: up to their present end, and then on as they grow. The end is
 * where they have been written to, so a reader waits for a transaction that is still open and never
 * misses a commit behind it. For one thread at a time.
 */
public final class TopicCursor implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(TopicCursor.class);
  private static final Duration POLL = Duration.ofMillis(100);
  private static final Duration RETRY = Duration.ofSeconds(5);

  /** Longer than a dead writer's transaction stays open by default. */
  private static final Duration PATIENCE = Duration.ofSeconds(90);

  private final Cluster cluster;
  private final KafkaConsumer<String, byte[]> consumer;
  private @Nullable Thread follower;

  /** At the start of every partition of these topics. */
  public TopicCursor(Cluster cluster, String... topics) {
    this.cluster = cluster;
    consumer = cluster.committedOnly().consumerOf(topics);
  }

  /**
   * One that will {@link #follow}. It never seeks, so its fetches may wait longer for records,
   * which costs an idle service less.
   */
  public static TopicCursor following(Cluster cluster, String... topics) {
    return new TopicCursor(
        cluster.with("consumer." + ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, "500"), topics);
  }

  /** Hands over the records up to the present end, and perhaps a few more. */
  public void readToEnd(Consumer<ConsumerRecord<String, byte[]>> records) {
    try (Admin admin = cluster.admin()) {
      readTo(cluster.offsets(admin, consumer.assignment(), OffsetSpec.latest()), records);
    }
  }

  /** Passes over all that can be read now. */
  public void skipAhead() {
    consumer.endOffsets(consumer.assignment()).forEach(consumer::seek);
  }

  /** Hands over the records that come within this time. */
  public void poll(Duration wait, Consumer<ConsumerRecord<String, byte[]>> records) {
    consumer.poll(wait).forEach(records);
  }

  /** Hands over what can be read now, and waits for no open transaction. */
  public void drain(Consumer<ConsumerRecord<String, byte[]>> records) {
    readTo(consumer.endOffsets(consumer.assignment()), records);
  }

  /**
   * Reads on until it is closed, on a thread of this name.
   *
   * @param caughtUp hears true on reaching the end, and false when Kafka cannot be read
   * @param failed hears of any other failure, which ends the reading
   */
  public void follow(
      String name,
      Consumer<ConsumerRecord<String, byte[]>> records,
      Consumer<Boolean> caughtUp,
      Consumer<Throwable> failed) {
    follower = new Thread(() -> keepReading(name, records, caughtUp), name);
    follower.setUncaughtExceptionHandler((thread, problem) -> failed.accept(problem));
    follower.start();
  }

  private void keepReading(
      String name, Consumer<ConsumerRecord<String, byte[]>> records, Consumer<Boolean> caughtUp) {
    while (!Thread.currentThread().isInterrupted()) {
      try {
        readToEnd(records);
        caughtUp.accept(true);
        while (true) {
          poll(POLL, records);
        }
      } catch (InterruptException stopping) {
        return;
      } catch (KafkaException e) {
        caughtUp.accept(false);
        LOG.warn("The {} cannot read its topics; retrying: {}", name, e.getMessage());
        LockSupport.parkNanos(RETRY.toNanos());
      }
    }
  }

  /** From one offset up to but not including another. It leaves the cursor on that partition. */
  void read(
      TopicPartition partition,
      long from,
      long to,
      Consumer<ConsumerRecord<String, byte[]>> records) {
    consumer.assign(List.of(partition));
    consumer.seek(partition, from);
    readTo(
        Map.of(partition, to),
        record -> {
          if (record.offset() < to) {
            records.accept(record);
          }
        });
  }

  private void readTo(
      Map<TopicPartition, Long> ends, Consumer<ConsumerRecord<String, byte[]>> records) {
    long movedAtNanos = System.nanoTime();
    for (long left = left(ends); left > 0; ) {
      poll(POLL, records);
      long before = left;
      left = left(ends);
      if (left < before) {
        movedAtNanos = System.nanoTime();
      } else if (System.nanoTime() - movedAtNanos > PATIENCE.toNanos()) {
        List<String> topics = ends.keySet().stream().map(TopicPartition::topic).distinct().toList();
        throw new KafkaException(
            "cannot read %s to its end: for %s seconds a broker has been away or a transaction open"
                .formatted(String.join(" or ", topics), PATIENCE.toSeconds()));
      }
    }
  }

  private long left(Map<TopicPartition, Long> ends) {
    return ends.entrySet().stream()
        .mapToLong(end -> Math.max(0, end.getValue() - consumer.position(end.getKey())))
        .sum();
  }

  @Override
  public void close() {
    if (follower != null) {
      follower.interrupt();
      try {
        follower.join();
      } catch (InterruptedException e) {
        throw new InterruptException(e);
      }
    }
    consumer.close();
  }
}
