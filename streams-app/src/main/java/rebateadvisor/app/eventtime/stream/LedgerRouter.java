package rebateadvisor.app.eventtime.stream;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.ContextualProcessor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import rebateadvisor.app.input.BookBatches;
import rebateadvisor.app.input.EventOrigin;
import rebateadvisor.app.input.InputLines;
import rebateadvisor.app.input.InputValidator;
import rebateadvisor.app.input.PackedEvent;
import rebateadvisor.app.input.ordering.PartitionClock;
import rebateadvisor.app.input.ordering.PartitionProgress;
import rebateadvisor.app.input.ordering.Watermark;
import rebateadvisor.app.input.topic.InputMark;
import rebateadvisor.app.input.topic.InputMarker;
import rebateadvisor.app.input.topic.ParkedEvents;
import rebateadvisor.app.input.topic.ParkingAllowance;
import rebateadvisor.app.kafka.ArrivalTime;
import rebateadvisor.app.kafka.PollMerger;
import rebateadvisor.app.kafka.RestoredInput;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.app.models.ModelCommand;
import rebateadvisor.app.models.topic.ModelTopics;
import rebateadvisor.precompute.events.BadEventException;
import rebateadvisor.precompute.events.RejectReason;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.InvalidInputException;

/**
 * The first step of the ledger stream. It sends each event and command to the partition on which
 * its book runs, and reports on {@link Topics#PROGRESS} how far its own input has been read. The
 * router that reads that topic keeps the {@link Watermark}, and sends it to all the books'
 * partitions. It sees a report only once the events before it are committed, so the watermark
 * always arrives behind them. Kafka Streams runs one router for each input partition number, on a
 * stream thread.
 */
final class LedgerRouter extends ContextualProcessor<byte[], byte[], String, LedgerRouter.Routing> {
  private static final Logger LOG = LoggerFactory.getLogger(LedgerRouter.class);
  private static final Duration PROGRESS_INTERVAL = Duration.ofMillis(250);

  private static final int EVENTS_PER_MARK = 10_000;

  /** A record on its way out of the router. */
  sealed interface Routing {}

  record ToBooks(BookMessage message) implements Routing {}

  record ToWatermark(PartitionProgress progress) implements Routing {}

  record ToIndex(InputMark mark) implements Routing {}

  private final InputValidator intake;
  private final Supplier<InputEnds.Snapshot> ends;
  private final int bookPartitions;
  private final ParkingAllowance allowance;

  /** Null in all routers but one. */
  private @Nullable Watermark watermark;

  private record Input(PartitionClock clock, InputMarker marker) {}

  private final Map<String, Input> inputByTopic = new HashMap<>();

  LedgerRouter(InputValidator intake, Supplier<InputEnds.Snapshot> ends, int bookPartitions) {
    allowance = new ParkingAllowance(bookPartitions);
    this.intake = intake;
    this.ends = ends;
    this.bookPartitions = bookPartitions;
  }

  @Override
  public void init(ProcessorContext<String, Routing> context) {
    super.init(context);
    // After an aborted transaction Kafka Streams starts this same object again at an earlier
    // offset.
    watermark = context.taskId().partition() == 0 ? new Watermark() : null;
    for (String topic : Topics.INPUTS) {
      String partition = topic + "-" + context.taskId().partition();
      InputMarker marker =
          new InputMarker(
              partition,
              EVENTS_PER_MARK,
              mark ->
                  context.forward(
                      new Record<>(partition, new ToIndex(mark), context.currentSystemTimeMs())));
      inputByTopic.put(topic, new Input(new PartitionClock(partition), marker));
    }
    context.schedule(PROGRESS_INTERVAL, PunctuationType.WALL_CLOCK_TIME, this::reportProgress);
  }

  @Override
  public void process(Record<byte[], byte[]> record) {
    RecordMetadata origin = context().recordMetadata().orElseThrow();
    Input source = inputByTopic.get(origin.topic());
    if (source == null) {
      readControl(record.value(), origin);
      return;
    }
    BookBatches batches =
        new BookBatches(
            batch ->
                send(
                    batch.book(),
                    new BookMessage.OfEvents(
                        batch.events(), new EventOrigin(origin.partition(), batch.offset())),
                    batch.sentMillis()));
    for (ConsumerRecord<byte[], byte[]> input : PollMerger.recordsIn(record, origin)) {
      source.clock.read(input.offset());
      boolean forLedger = RestoredInput.isForLedger(input.headers());
      BitSet taken = RestoredInput.takenLines(input.headers());
      if (!forLedger || !taken.isEmpty()) {
        source.marker.sawUndated(input.offset());
      }
      if (forLedger) {
        List<byte @Nullable []> lines = InputLines.of(input.value());
        for (int line = taken.nextClearBit(0);
            line < lines.size();
            line = taken.nextClearBit(line + 1)) {
          route(input, lines.get(line), source, batches);
        }
      }
    }
    batches.flush();
  }

  private void route(
      ConsumerRecord<byte[], byte[]> input,
      byte @Nullable [] json,
      Input source,
      BookBatches batches) {
    String topic = input.topic();
    long nowMillis = context().currentSystemTimeMs();
    long sentMillis = ArrivalTime.of(input, nowMillis);

    InputValidator.Accepted accepted;
    try {
      accepted = intake.check(topic, json, nowMillis);
    } catch (BadEventException reportedByTheAdviceStream) {
      if (reportedByTheAdviceStream.reason() == RejectReason.FUTURE) {
        source.marker.sawUndated(input.offset());
      }
      accepted = intake.inPlaceOf(reportedByTheAdviceStream, topic, sentMillis, nowMillis);
    }
    if (accepted == null) {
      return;
    }
    source.marker.saw(input.offset(), accepted.event().tsNanos());
    PackedEvent packed = PackedEvent.pack(accepted.event(), requireNonNull(json));
    boolean known = !accepted.books().isEmpty();
    // An event of no book earns nothing, so its stamp must hold no book back.
    if (known) {
      source.clock.saw(accepted.event().tsNanos(), nowMillis);
    }
    boolean cancels = accepted.event() instanceof Event.CancelAll;
    if (cancels) {
      batches.flush();
    }
    if (cancels || (!known && allowance.allows(sentMillis))) {
      send(ParkedEvents.KEY, new BookMessage.ToPark(packed), sentMillis);
    } else if (known) {
      batches.add(accepted.books().get(0), packed, sentMillis, input.offset());
    }
  }

  private void readControl(byte[] json, RecordMetadata origin) {
    try {
      if (!origin.topic().equals(Topics.PROGRESS)) {
        routeCommand(json);
      } else if (watermark != null) {
        watermark.note(PartitionProgress.FORMAT.readRecord(json));
      }
    } catch (InvalidInputException e) {
      LOG.warn("Skipping {} at offset {}: {}", origin.topic(), origin.offset(), e.getMessage());
    }
  }

  private void routeCommand(byte[] json) {
    ModelCommand command = ModelTopics.COMMANDS.read(json);
    String book = command.book();
    if (book.contains("|")) {
      throw new InvalidInputException("a book's name has no '|'");
    }
    send(book, new BookMessage.OfCommand(command), context().currentSystemTimeMs());
  }

  private void reportProgress(long nowMillis) {
    InputEnds.Snapshot snapshot = ends.get();

    inputByTopic.forEach(
        (topic, source) -> {
          Long end =
              snapshot.endOffsets().get(new TopicPartition(topic, context().taskId().partition()));
          if (end != null) {
            PartitionProgress progress =
                source.clock.progress(
                    snapshot.endOffsets().size(), end, snapshot.askedMillis(), nowMillis);
            context()
                .forward(new Record<>(progress.partition(), new ToWatermark(progress), nowMillis));
          }
        });
    if (watermark != null) {
      BookMessage report = new BookMessage.OfWatermark(watermark.report(nowMillis));
      for (int partition = 0; partition < bookPartitions; partition++) {
        send(ByBookTopic.keyFor(partition), report, nowMillis);
      }
    }
  }

  private void send(String key, BookMessage message, long timestampMillis) {
    context().forward(new Record<>(key, new ToBooks(message), timestampMillis));
  }
}
