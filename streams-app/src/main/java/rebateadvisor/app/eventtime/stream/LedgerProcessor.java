package rebateadvisor.app.eventtime.stream;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import rebateadvisor.app.config.ServiceConfig;
import rebateadvisor.app.eventtime.BookContext;
import rebateadvisor.app.eventtime.BookEngine;
import rebateadvisor.app.eventtime.BookOutputs;
import rebateadvisor.app.eventtime.SavedBook;
import rebateadvisor.app.input.BookBatches;
import rebateadvisor.app.input.EventOrigin;
import rebateadvisor.app.input.PackedEvent;
import rebateadvisor.app.input.topic.KafkaBookStore;
import rebateadvisor.app.input.topic.ParkedEvents;
import rebateadvisor.app.kafka.Topic;
import rebateadvisor.app.kafka.TopicSink;
import rebateadvisor.app.ledger.LedgerStart;
import rebateadvisor.app.ledger.accrual.Accrual;
import rebateadvisor.app.ledger.terms.TermsEntry;
import rebateadvisor.app.ledger.topic.Checkpoints;
import rebateadvisor.app.ledger.topic.DayLog;
import rebateadvisor.app.ledger.topic.LedgerTopics;
import rebateadvisor.app.models.ModelEntry;
import rebateadvisor.app.state.BookStore;
import rebateadvisor.app.state.Json;

/**
 * The second step of the ledger stream. It runs a {@link BookEngine} for each book of one
 * partition, and writes what they give to its topics. Kafka Streams calls it on one stream thread:
 * for each message to buffer it, and on a timer to let the books work.
 */
final class LedgerProcessor
    implements Processor<String, BookMessage, String, ProducerRecord<String, byte[]>>, BookOutputs {
  private static final Duration WORK_INTERVAL = Duration.ofMillis(100);

  /** A book that is not in the middle of something works once in this many intervals. */
  private static final int INTERVALS_PER_ROUND = 10;

  private final Supplier<ServiceConfig> inForce;
  private BookContext bookContext;
  private final AtomicLong heapRoom;

  private final Supplier<WorkTurns> turnsOfThread;
  private WorkTurns thread;

  private final Map<String, BookEngine> books = new HashMap<>();
  private final List<BookEngine> turns = new ArrayList<>();
  private final Map<String, KafkaEventBuffer> buffers = new HashMap<>();
  private final Set<BookEngine> busy = new LinkedHashSet<>();
  private long intervals;
  private long workedMillis;
  private ParkedEvents parked;
  private RestoredBooks restored;

  /** The {@link SavedBook#ROUND} of each book that has written accruals in this interval. */
  private final Map<String, byte[]> roundByBook = new HashMap<>();

  private ProcessorContext<String, ProducerRecord<String, byte[]>> context;

  @SuppressWarnings("NullAway.Init") // Kafka Streams calls init first.
  LedgerProcessor(
      BookContext bookContext,
      Supplier<ServiceConfig> inForce,
      AtomicLong heapRoom,
      Supplier<WorkTurns> turnsOfThread) {
    this.turnsOfThread = turnsOfThread;
    this.inForce = inForce;
    this.heapRoom = heapRoom;
    this.bookContext = bookContext;
  }

  @Override
  public void init(ProcessorContext<String, ProducerRecord<String, byte[]>> context) {
    this.context = context;
    thread = turnsOfThread.get();
    // So that the partitions of one thread do not all start their rounds together.
    intervals = context.taskId().partition();
    restored = new RestoredBooks(context, bookContext);
    parked = new ParkedEvents(context, bookContext.config().models());
    openBooks();
    context.schedule(
        Duration.ofMillis(1),
        PunctuationType.WALL_CLOCK_TIME,
        nowMillis -> {
          // A backlog does not wait for the next interval.
          if (thread.visit(this)
              && (thread.isBehind(this)
                  || Math.abs(nowMillis - workedMillis) >= WORK_INTERVAL.toMillis())) {
            workedMillis = nowMillis;
            work();
          }
        });
  }

  @Override
  public void process(Record<String, BookMessage> record) {
    followRestore();
    if (record.value() instanceof BookMessage.OfEvents batch) {
      BookEngine book = book(record.key());
      requireNonNull(buffers.get(record.key()))
          .storingOnce(() -> buffer(book, batch, record.timestamp()));
    } else if (record.value() instanceof BookMessage.ToPark event) {
      parked.offer(event.packed(), record.timestamp(), this::claim);
    } else if (record.value() instanceof BookMessage.OfCommand command) {
      book(record.key()).handleCommand(command.command());
      busy.add(book(record.key()));
    } else if (record.value() instanceof BookMessage.OfWatermark watermark) {
      turns.forEach(book -> book.follow(watermark.report()));
    }
  }

  private static void buffer(BookEngine book, BookMessage.OfEvents batch, long sentMillis) {
    EventOrigin first = batch.origin();
    for (BookBatches.Batched each : batch.events()) {
      book.buffer(
          each.packed(),
          sentMillis + each.laterMillis(),
          first == null
              ? null
              : new EventOrigin(first.partition(), first.offset() + each.laterOffsets()));
    }
  }

  /** Every book is asked: two may have listed one series, and a cancel may be for all. */
  private boolean claim(PackedEvent packed, long sentMillis) {
    boolean claimed = false;
    for (BookEngine book : turns) {
      claimed |= book.claim(packed, sentMillis);
    }
    return claimed;
  }

  private void followRestore() {
    if (restored.isDue()) {
      closeBooks();
      restored.takeUp();
      openBooks();
    }
  }

  private void openBooks() {
    bookContext = bookContext.with(inForce.get());
    KafkaBookStore.books(context.getStateStore(KafkaBookStore.NAME)).forEach(this::book);
  }

  @SuppressWarnings("ReferenceEquality") // One object until the settings change.
  private void work() {
    followRestore();
    restored.tellRouted(name -> book(name).isRouted());
    roundByBook.clear();
    if (inForce.get() != bookContext.config()) {
      // The gate and the sequencer hold their settings for life.
      closeBooks();
      openBooks();
    }
    for (int turn = (int) (intervals++ % INTERVALS_PER_ROUND);
        turn < turns.size();
        turn += INTERVALS_PER_ROUND) {
      busy.add(turns.get(turn));
    }
    long startNanos = System.nanoTime();
    long deadlineNanos = startNanos + thread.sliceNanos(this);
    BooleanSupplier inTime = () -> System.nanoTime() < deadlineNanos;
    for (BookEngine book : List.copyOf(busy)) {
      if (inTime.getAsBoolean()) {
        busy.remove(book);
        if (book.work(inTime)) {
          busy.add(book);
        }
      }
    }
    thread.worked(this, System.nanoTime() - startNanos);
  }

  private BookEngine book(String name) {
    return books.computeIfAbsent(
        name,
        unused -> {
          BookStore store = new KafkaBookStore(context.getStateStore(KafkaBookStore.NAME), name);
          KafkaEventBuffer waiting =
              new KafkaEventBuffer(
                  context.getStateStore(KafkaEventBuffer.NAME),
                  name,
                  () -> context.recordMetadata().map(RecordMetadata::offset).orElse(0L),
                  heapRoom);
          buffers.put(name, waiting);
          BookEngine engine = new BookEngine(name, store, waiting, this, bookContext);
          turns.add(engine);
          return engine;
        });
  }

  @Override
  public <V> void write(Topic<V> topic, V value) {
    ProducerRecord<String, byte[]> record = topic.record(value);
    if (value instanceof Accrual accrual) {
      record
          .headers()
          .add(
              SavedBook.ROUND_HEADER, roundByBook.computeIfAbsent(accrual.book(), this::nextRound));
    }
    TopicSink.send(context, record);
    if (value instanceof ModelEntry entry && entry.joined() != null) {
      parked.release(entry.joined().sentFromMillis(), book(entry.book())::claim);
    }
  }

  private byte[] nextRound(String book) {
    BookStore store = new KafkaBookStore(context.getStateStore(KafkaBookStore.NAME), book);
    long round = store.read(SavedBook.ROUND).orElse(0L) + 1;
    store.write(SavedBook.ROUND, round);
    return Json.write(round);
  }

  @Override
  public void delete(Topic<?> topic, String key) {
    TopicSink.send(context, topic.tombstone(key));
  }

  @Override
  public void term(TermsEntry entry) {
    TopicSink.send(context, LedgerTopics.record(entry));
  }

  @Override
  public void start(LedgerStart start) {
    DayLog.records(start).forEach(record -> TopicSink.send(context, record));
  }

  @Override
  public void checkpoint(LedgerStart start, long makerQuotes) {
    Checkpoints.records(start, makerQuotes).forEach(record -> TopicSink.send(context, record));
  }

  @Override
  public void close() {
    thread.leave(this);
    closeBooks();
  }

  private void closeBooks() {
    turns.forEach(BookEngine::close);
    turns.clear();
    busy.clear();
    buffers.values().forEach(KafkaEventBuffer::close);
    buffers.clear();
    books.clear();
  }
}
