package rebateadvisor.app.eventtime.stream;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.alert.Alert;
import rebateadvisor.app.eventtime.BookContext;
import rebateadvisor.app.eventtime.BookEngine;
import rebateadvisor.app.eventtime.BookOutputs;
import rebateadvisor.app.input.PackedEvent;
import rebateadvisor.app.input.ordering.EventBuffer;
import rebateadvisor.app.input.ordering.PartitionProgress;
import rebateadvisor.app.input.ordering.Watermark;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.app.ledger.Accrual;
import rebateadvisor.app.ledger.LedgerStatus;
import rebateadvisor.app.models.ModelCommand;
import rebateadvisor.app.models.ModelEntry;
import rebateadvisor.app.state.BookStore;
import rebateadvisor.app.state.Json;

/** Runs a {@link BookEngine} for each book of one partition, behind their common watermark. */
final class LedgerProcessor
    implements Processor<String, byte[], String, LedgerProcessor.Addressed>, BookOutputs {
  private static final Duration WORK_INTERVAL = Duration.ofMillis(100);

  /** A backlog is worked off in slices, so that the thread keeps polling and committing. */
  private static final long WORK_SLICE_NANOS = TimeUnit.MILLISECONDS.toNanos(150);

  /** A record's value, with the topic that it is for. */
  record Addressed(String topic, @Nullable Object value) {}

  private final BookContext bookContext;
  private Watermark watermark = new Watermark();
  private final Map<String, BookEngine> books = new HashMap<>();
  private final List<BookEngine> turns = new ArrayList<>();
  private ProcessorContext<String, Addressed> context;

  @SuppressWarnings("NullAway.Init") // Kafka Streams calls init first.
  LedgerProcessor(BookContext bookContext) {
    this.bookContext = bookContext;
  }

  @Override
  public void init(ProcessorContext<String, Addressed> context) {
    this.context = context;
    // After an aborted transaction Kafka Streams starts this same
    // object again at an earlier offset.
    watermark = new Watermark();
    KafkaBookStore.books(context.getStateStore(KafkaBookStore.NAME)).forEach(this::book);
    context.schedule(WORK_INTERVAL, PunctuationType.WALL_CLOCK_TIME, unused -> work());
  }

  @Override
  public void process(Record<String, byte[]> record) {
    Envelope kind = Envelope.kindOf(record.value());
    byte[] body = Envelope.unwrap(record.value());
    switch (kind) {
      case EVENT -> book(record.key()).buffer(PackedEvent.unpack(body), body);
      case COMMAND -> book(record.key()).handleCommand(Json.read(body, ModelCommand.class));
      case PROGRESS -> {
        for (PartitionProgress progress : Json.read(body, PartitionProgress[].class)) {
          long completeNanos = watermark.advance(progress);
          if (completeNanos != Watermark.NONE) {
            turns.forEach(book -> book.completeUpTo(completeNanos));
          }
        }
      }
    }
  }

  private void work() {
    long deadlineNanos = System.nanoTime() + WORK_SLICE_NANOS;
    turns.forEach(book -> book.work(() -> System.nanoTime() < deadlineNanos));
    Collections.rotate(turns, -1);
  }

  private BookEngine book(String name) {
    return books.computeIfAbsent(
        name,
        unused -> {
          BookStore store = new KafkaBookStore(context.getStateStore(KafkaBookStore.NAME), name);
          EventBuffer waiting =
              new KafkaEventBuffer(
                  context.getStateStore(KafkaEventBuffer.NAME),
                  name,
                  () -> context.recordMetadata().orElseThrow().offset());
          BookEngine engine = new BookEngine(name, store, waiting, this, bookContext);
          turns.add(engine);
          return engine;
        });
  }

  @Override
  public void alert(Alert alert) {
    send(Topics.ALERTS, alert.key(), alert);
  }

  @Override
  public void model(ModelEntry entry) {
    send(Topics.MODELS, entry.book(), entry);
  }

  @Override
  public void accrual(Accrual accrual) {
    send(Topics.ACCRUALS, accrual.key(), accrual.toJson());
  }

  @Override
  public void status(String book, @Nullable LedgerStatus status) {
    send(Topics.STATUS, LedgerStatus.key(book), status);
  }

  private void send(String topic, String key, @Nullable Object value) {
    context.forward(new Record<>(key, new Addressed(topic, value), context.currentSystemTimeMs()));
  }

  @Override
  public void close() {
    turns.forEach(BookEngine::close);
    turns.clear();
    books.clear();
  }
}
