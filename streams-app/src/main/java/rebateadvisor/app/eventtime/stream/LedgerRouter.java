package rebateadvisor.app.eventtime.stream;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import rebateadvisor.app.input.InputValidator;
import rebateadvisor.app.input.PackedEvent;
import rebateadvisor.app.input.ordering.PartitionClock;
import rebateadvisor.app.input.ordering.PartitionProgress;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.app.models.ModelCommand;
import rebateadvisor.app.models.topic.ModelTopics;
import rebateadvisor.precompute.events.BadEventException;
import rebateadvisor.solver.model.InvalidInputException;

/**
 * The first step of the ledger stream. It sends each event and command to the partition on which
 * its book runs, and tells all those partitions how far its own input has been read, from which
 * they work out the watermark. Kafka Streams runs one for each input partition number, on a stream
 * thread.
 */
final class LedgerRouter implements Processor<byte[], byte[], String, BookMessage> {
  private static final Logger LOG = LoggerFactory.getLogger(LedgerRouter.class);
  private static final Duration PROGRESS_INTERVAL = Duration.ofMillis(500);

  private final InputValidator intake;
  private final Supplier<InputEnds.Snapshot> ends;
  private final int bookPartitions;
  private final Map<String, PartitionClock> clockByTopic = new HashMap<>();
  private ProcessorContext<String, BookMessage> context;

  @SuppressWarnings("NullAway.Init") // Kafka Streams calls init first.
  LedgerRouter(InputValidator intake, Supplier<InputEnds.Snapshot> ends, int bookPartitions) {
    this.intake = intake;
    this.ends = ends;
    this.bookPartitions = bookPartitions;
  }

  @Override
  public void init(ProcessorContext<String, BookMessage> context) {
    this.context = context;
    Topics.INPUTS.forEach(
        topic ->
            clockByTopic.put(
                topic, new PartitionClock(topic + "-" + context.taskId().partition())));
    context.schedule(PROGRESS_INTERVAL, PunctuationType.WALL_CLOCK_TIME, this::reportProgress);
  }

  @Override
  public void process(Record<byte[], byte[]> record) {
    RecordMetadata origin = context.recordMetadata().orElseThrow();
    PartitionClock clock = clockByTopic.get(origin.topic());
    if (clock == null) {
      routeCommand(record.value(), origin);
      return;
    }
    clock.read(origin.offset());
    InputValidator.Accepted accepted;
    try {
      accepted = intake.check(origin.topic(), record.value(), context.currentSystemTimeMs());
    } catch (BadEventException reportedByTheAdviceStream) {
      return;
    }
    clock.saw(accepted.event().tsNanos(), context.currentSystemTimeMs());
    if (accepted.book() != null) {
      send(
          accepted.book(),
          new BookMessage.OfEvent(PackedEvent.pack(accepted.event(), record.value())));
    }
  }

  private void routeCommand(byte[] json, RecordMetadata origin) {
    try {
      ModelCommand command = ModelTopics.COMMANDS.read(json);
      String book = command.book();
      if (book.contains("|")) {
        throw new InvalidInputException("a book's name has no '|'");
      }
      send(book, new BookMessage.OfCommand(command));
    } catch (InvalidInputException e) {
      LOG.warn("Skipping {} at offset {}: {}", origin.topic(), origin.offset(), e.getMessage());
    }
  }

  private void reportProgress(long nowMillis) {
    InputEnds.Snapshot snapshot = ends.get();
    List<PartitionProgress> progress = new ArrayList<>();
    clockByTopic.forEach(
        (topic, clock) -> {
          Long end =
              snapshot.endOffsets().get(new TopicPartition(topic, context.taskId().partition()));
          if (end != null) {
            progress.add(
                clock.progress(
                    snapshot.endOffsets().size(), end, snapshot.askedMillis(), nowMillis));
          }
        });
    BookMessage value = new BookMessage.OfProgress(progress);
    for (int partition = 0; partition < bookPartitions; partition++) {
      send(ByBookTopic.keyFor(partition), value);
    }
  }

  private void send(String key, BookMessage value) {
    context.forward(new Record<>(key, value, context.currentSystemTimeMs()));
  }
}
