package rebateadvisor.app.advice.stream;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import rebateadvisor.app.input.BookBatches;
import rebateadvisor.app.input.InputValidator;
import rebateadvisor.app.input.PackedEvent;
import rebateadvisor.app.input.topic.ParkedEvents;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.app.models.catalog.Joins;

/**
 * Hands each event of one partition to its {@link AdvisedBook}, and gives every book a turn four
 * times a second to follow the clock and the catalog. Kafka Streams calls it on one stream thread,
 * for each event and on a timer.
 */
final class AdviceProcessor
    implements Processor<
        String, List<BookBatches.Batched>, String, ProducerRecord<String, byte[]>> {
  private static final long REVIEW_ROUND_MILLIS = 250;

  /**
   * A round is spread over many steps, or all the books' snapshots would hold up advice at once.
   */
  private static final Duration REVIEW_STEP = Duration.ofMillis(10);

  private final AdviceContext shared;

  private final Map<String, AdvisedBook> books = new HashMap<>();
  private final Deque<String> turns = new ArrayDeque<>();
  private ProcessorContext<String, ProducerRecord<String, byte[]>> context;
  private AdviceStore store;
  private AdviceWriter writer;
  private long reviewedMillis;
  private ParkedEvents parked;
  private long joinsSeen;

  @SuppressWarnings("NullAway.Init") // Kafka Streams calls init first.
  AdviceProcessor(AdviceContext shared) {
    this.shared = shared;
  }

  @Override
  public void init(ProcessorContext<String, ProducerRecord<String, byte[]>> context) {
    this.context = context;
    store = new AdviceStore(context.getStateStore(AdviceStore.NAME));
    writer = new AdviceWriter(context, shared.metrics());
    parked = new ParkedEvents(context, shared.config().models());
    joinsSeen = 0;
    store.all().forEach(kept -> book(kept.book()).restore(kept));
    context.schedule(REVIEW_STEP, PunctuationType.WALL_CLOCK_TIME, unused -> reviewSome());
  }

  @Override
  public void process(Record<String, List<BookBatches.Batched>> record) {
    for (BookBatches.Batched each : record.value()) {
      long sentMillis = record.timestamp() + each.laterMillis();
      writer.answering(
          sentMillis,
          () -> {
            if (record.key().equals(ParkedEvents.KEY)) {
              parked.offer(each.packed(), sentMillis, this::route);
            } else {
              book(record.key()).accept(each.packed(), sentMillis);
            }
          });
    }
  }

  /** Says whether the event has a book. One on another partition has had its own copy. */
  private boolean route(PackedEvent packed, long sentMillis) {
    InputValidator.Accepted accepted = InputValidator.route(shared.routes(), packed.event());
    for (String name : accepted.books()) {
      if (Topics.partitionOf(name, shared.config().partitions()) == context.taskId().partition()) {
        PackedEvent counted =
            accepted.ofHedge() ? AdviceRouter.ofHedge(packed, shared.config()) : packed;
        book(name).admit(counted, sentMillis);
      }
    }
    return !accepted.books().isEmpty();
  }

  private AdvisedBook book(String name) {
    AdvisedBook book = books.get(name);
    if (book == null) {
      book = new AdvisedBook(name, shared, context, store, writer);
      books.put(name, book);
      turns.add(name);
    }
    return book;
  }

  /** Reviews the books whose turn has come since the last step. */
  private void reviewSome() {
    writer.step();
    Joins joins = shared.routes().joins();
    long joined = joins.count();
    if (joined > joinsSeen) {
      parked.release(joins.sentFromMillisAfter(joinsSeen), this::route);
      joinsSeen = joined;
    }
    long nowMillis = context.currentSystemTimeMs();
    long sinceMillis = Math.min(Math.abs(nowMillis - reviewedMillis), REVIEW_ROUND_MILLIS);
    reviewedMillis = nowMillis;
    long due = (turns.size() * sinceMillis + REVIEW_ROUND_MILLIS - 1) / REVIEW_ROUND_MILLIS;
    for (long turn = 0; turn < due; turn++) {
      String name = turns.remove();
      if (shared.catalog().isRetired(name)) {
        book(name).retire();
        books.remove(name);
      } else {
        turns.add(name);
        book(name).review();
      }
    }
  }

  @Override
  public void close() {
    books.values().forEach(AdvisedBook::close);
    books.clear();
    turns.clear();
  }
}
