package rebateadvisor.app.input.topic;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndTimestamp;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.input.InputHistory;
import rebateadvisor.app.input.InputValidator;
import rebateadvisor.app.input.PackedEvent;
import rebateadvisor.app.kafka.Cluster;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.app.models.catalog.Join;
import rebateadvisor.app.models.catalog.Joins;
import rebateadvisor.app.models.catalog.Routes;
import rebateadvisor.precompute.events.BadEventException;
import rebateadvisor.solver.market.Event;

/**
 * The {@link InputHistory} of one instance: one thread and one consumer, for all its books in turn.
 */
public final class InputRereader implements InputHistory, AutoCloseable {
  private static final int MAX_SLICE_EVENTS = 20_000;

  /** So that one book's long read holds up no other's. */
  private static final Duration MAX_SLICE_TIME = Duration.ofSeconds(2);

  private final Cluster cluster;
  private final InputValidator intake;
  private final Joins joins;
  private final ExecutorService thread =
      Executors.newSingleThreadExecutor(task -> new Thread(task, "input-rereader"));

  /** Made at the first read, as most days have few. */
  private @Nullable KafkaConsumer<String, byte[]> consumer;

  public InputRereader(Cluster cluster, Routes routes, Supplier<Duration> maxClockSkew) {
    this.cluster = cluster.committedOnly();
    intake = new InputValidator(routes, maxClockSkew);
    joins = routes.joins();
  }

  @Override
  public Future<Slice> read(String book, Join join, Map<String, Long> nextOffsets) {
    return thread.submit(() -> slice(book, join, nextOffsets));
  }

  private Slice slice(String book, Join join, Map<String, Long> nextOffsets) {
    if (consumer == null) {
      consumer = cluster.consumerOf();
    }
    KafkaConsumer<String, byte[]> input = consumer;
    Map<TopicPartition, Long> ends = seek(input, join, nextOffsets);
    Set<String> symbols = Set.copyOf(join.symbols());
    List<Reread> events = new ArrayList<>();
    long deadlineNanos = System.nanoTime() + MAX_SLICE_TIME.toNanos();
    while (!atEnd(input, ends)
        && events.size() < MAX_SLICE_EVENTS
        && System.nanoTime() < deadlineNanos) {
      input.poll(Duration.ofMillis(100)).forEach(record -> take(record, book, symbols, events));
    }
    events.sort(Comparator.comparingLong(each -> each.packed().event().tsNanos()));
    return new Slice(
        events,
        ends.keySet().stream().collect(Collectors.toMap(TopicPartition::toString, input::position)),
        atEnd(input, ends));
  }

  /** Gives where the partitions end. */
  private static Map<TopicPartition, Long> seek(
      KafkaConsumer<String, byte[]> input, Join join, Map<String, Long> nextOffsets) {
    // Unlike partitionsFor, this never answers from a cache that lacks partitions added since.
    input.assign(
        input.listTopics().entrySet().stream()
            .filter(topic -> Topics.INPUTS.contains(topic.getKey()))
            .flatMap(topic -> topic.getValue().stream())
            .map(info -> new TopicPartition(info.topic(), info.partition()))
            .toList());
    Map<TopicPartition, Long> ends = input.endOffsets(input.assignment());
    Map<TopicPartition, OffsetAndTimestamp> starts =
        input.offsetsForTimes(
            ends.keySet().stream()
                .filter(partition -> !nextOffsets.containsKey(partition.toString()))
                .collect(
                    Collectors.toMap(partition -> partition, partition -> join.sentFromMillis())));
    ends.forEach(
        (partition, end) -> {
          OffsetAndTimestamp start = starts.get(partition);
          input.seek(
              partition,
              nextOffsets.getOrDefault(partition.toString(), start == null ? end : start.offset()));
        });
    return ends;
  }

  private static boolean atEnd(
      KafkaConsumer<String, byte[]> input, Map<TopicPartition, Long> ends) {
    return ends.entrySet().stream().allMatch(end -> input.position(end.getKey()) >= end.getValue());
  }

  private void take(
      ConsumerRecord<String, byte[]> record,
      String book,
      Set<String> symbols,
      List<Reread> events) {
    try {
      InputValidator.Accepted accepted =
          intake.check(record.topic(), record.value(), System.currentTimeMillis());
      Event event = accepted.event();
      String symbol = Join.symbolOf(event);
      if (accepted.books().contains(book)
          && (symbols.contains(symbol) || event instanceof Event.CancelAll)
          && event.tsNanos() >= joins.leftNanos(book, symbol)) {
        events.add(
            new Reread(
                PackedEvent.pack(event, record.value()),
                accepted.ofHedge(),
                record.timestamp(),
                new Origin(record.partition(), record.offset())));
      }
    } catch (BadEventException leftOut) {
      /* As the routers leave it out. */
    }
  }

  @Override
  public void close() throws InterruptedException {
    thread.shutdownNow();
    if (thread.awaitTermination(5, TimeUnit.SECONDS) && consumer != null) {
      consumer.close();
    }
  }
}
