package rebateadvisor.app.kafka;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;
import rebateadvisor.precompute.events.EventJson;
import rebateadvisor.solver.market.Event;

/** Writes events to their topics, keyed by symbol so that each option's events stay in order. */
public final class EventSender implements AutoCloseable {
  private static final Duration CLOSE_TIMEOUT = Duration.ofSeconds(5);

  private final KafkaProducer<String, byte[]> producer;
  private final AtomicReference<@Nullable Exception> firstFailure = new AtomicReference<>();

  private final InputBundles bundles;

  public EventSender(Cluster cluster) {
    this(cluster, 1);
  }

  /**
   * Puts up to this many events in a record, one a line. With more than 1 it is for one thread, and
   * holds events until a record is full or {@link #sendBundles} is called.
   */
  public EventSender(Cluster cluster, int bundleEvents) {
    producer = cluster.producer();
    Map<String, Integer> partitions = new HashMap<>();
    bundles =
        new InputBundles(
            bundleEvents,
            topic ->
                partitions.computeIfAbsent(topic, unused -> producer.partitionsFor(topic).size()),
            this::send);
  }

  public void send(Event event) {
    send(event, EventJson.write(event));
  }

  /** Sends the event as the given JSON spells it. */
  public void send(Event event, byte[] json) {
    String key =
        event instanceof Event.OfOption ofOption
            ? ofOption.symbol()
            : ((Event.OfBook) event).book();
    bundles.add(Topics.of(event), key, json);
  }

  /** Sends the events that are held for bundles. */
  public void sendBundles() {
    bundles.flush();
  }

  public <V> void send(Topic<V> topic, V value) {
    send(topic.record(value));
  }

  public void send(String topic, @Nullable String key, byte @Nullable [] value) {
    send(new ProducerRecord<>(topic, key, value));
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The callback keeps the failure.
  public void send(ProducerRecord<String, byte[]> record) {
    throwIfFailed();
    producer.send(
        record,
        (sent, problem) -> {
          if (problem != null) {
            firstFailure.compareAndSet(null, problem);
          }
        });
  }

  /** Returns once the broker has everything sent so far. */
  public void flush() {
    sendBundles();
    producer.flush();
    throwIfFailed();
  }

  private void throwIfFailed() {
    Exception failure = firstFailure.get();
    if (failure != null) {
      throw new KafkaException("an event could not be sent", failure);
    }
  }

  @Override
  public void close() {
    producer.close(CLOSE_TIMEOUT);
  }
}
