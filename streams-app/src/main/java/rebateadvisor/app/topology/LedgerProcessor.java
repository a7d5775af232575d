package rebateadvisor.app.topology;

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
import rebateadvisor.app.accrual.Accrual;
import rebateadvisor.app.accrual.LedgerStatus;
import rebateadvisor.app.alert.Alert;
import rebateadvisor.app.books.BookRun;
import rebateadvisor.app.books.Outputs;
import rebateadvisor.app.books.Surroundings;
import rebateadvisor.app.broker.Topics;
import rebateadvisor.app.models.ModelEntry;
import rebateadvisor.app.models.Request;
import rebateadvisor.app.order.Progress;
import rebateadvisor.app.order.WaitingEvents;
import rebateadvisor.app.order.Watermark;
import rebateadvisor.app.store.Json;
import rebateadvisor.app.store.Shelf;

/** Runs a {@link BookRun} for each book of one partition, behind their common watermark. */
final class LedgerProcessor
    implements Processor<String, byte[], String, LedgerProcessor.Addressed>, Outputs {
  private static final Duration WORK_INTERVAL = Duration.ofMillis(100);

  /** A backlog is worked off in slices, so that the thread keeps polling and committing. */
  private static final long WORK_SLICE_NANOS = TimeUnit.MILLISECONDS.toNanos(150);

  /** A record's value, with the topic that it is for. */
  record Addressed(String topic, @Nullable Object value) {}

  private final Surroundings around;
  private Watermark watermark = new Watermark();
  private final Map<String, BookRun> books = new HashMap<>();
  private final List<BookRun> turns = new ArrayList<>();
  private ProcessorContext<String, Addressed> context;

  @SuppressWarnings("NullAway.Init") // Kafka Streams calls init first.
  LedgerProcessor(Surroundings around) {
    this.around = around;
  }

  @Override
  public void init(ProcessorContext<String, Addressed> context) {
    this.context = context;
    // After an aborted transaction Kafka Streams starts this same
    // object again at an earlier offset.
    watermark = new Watermark();
    StoredShelf.books(context.getStateStore(StoredShelf.NAME)).forEach(this::book);
    context.schedule(WORK_INTERVAL, PunctuationType.WALL_CLOCK_TIME, unused -> work());
  }

  @Override
  public void process(Record<String, byte[]> record) {
    Envelope kind = Envelope.kindOf(record.value());
    byte[] body = Envelope.unwrap(record.value());
    switch (kind) {
      case EVENT -> book(record.key()).take(PackedEvent.unpack(body), body);
      case COMMAND -> book(record.key()).obey(Json.read(body, Request.class));
      case PROGRESS -> {
        for (Progress progress : Json.read(body, Progress[].class)) {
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

  private BookRun book(String name) {
    return books.computeIfAbsent(
        name,
        unused -> {
          Shelf shelf = new StoredShelf(context.getStateStore(StoredShelf.NAME), name);
          WaitingEvents waiting =
              new StoredEvents(
                  context.getStateStore(StoredEvents.NAME),
                  name,
                  () -> context.recordMetadata().orElseThrow().offset());
          BookRun run = new BookRun(name, shelf, waiting, this, around);
          turns.add(run);
          return run;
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
    turns.forEach(BookRun::close);
    turns.clear();
    books.clear();
  }
}
