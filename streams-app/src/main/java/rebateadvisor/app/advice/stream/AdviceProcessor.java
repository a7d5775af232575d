package rebateadvisor.app.advice.stream;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import rebateadvisor.app.advice.AdviceJson;
import rebateadvisor.app.input.PackedEvent;
import rebateadvisor.app.kafka.Topics;

/**
 * Hands each event of one partition to its {@link AdvisedBook}, and gives every book a turn four
 * times a second to follow the clock and the catalog. Kafka Streams calls it on one stream thread,
 * for each event and on a timer.
 */
final class AdviceProcessor
    implements Processor<String, PackedEvent, String, ProducerRecord<String, byte[]>> {
  private static final long REVIEW_ROUND_MILLIS = 250;

  /**
   * A round is spread over many steps, or all the books' snapshots would hold up advice at once.
   */
  private static final Duration REVIEW_STEP = Duration.ofMillis(10);

  private final AdviceContext shared;
  private final AdviceJson adviceJson = new AdviceJson();
  private final Map<String, AdvisedBook> books = new HashMap<>();
  private final Deque<String> turns = new ArrayDeque<>();
  private ProcessorContext<String, ProducerRecord<String, byte[]>> context;
  private AdviceStore store;
  private long reviewedMillis;
  private long joinsOffset = -1;
  private int joinedBooks;

  @SuppressWarnings("NullAway.Init") // Kafka Streams calls init first.
  AdviceProcessor(AdviceContext shared) {
    this.shared = shared;
  }

  @Override
  public void init(ProcessorContext<String, ProducerRecord<String, byte[]>> context) {
    this.context = context;
    store = new AdviceStore(context.getStateStore(AdviceStore.NAME));
    store.all().forEach(kept -> book(kept.book()).restore(kept.event(), kept.arrivalMillis()));
    context.schedule(REVIEW_STEP, PunctuationType.WALL_CLOCK_TIME, unused -> reviewSome());
  }

  @Override
  public void process(Record<String, PackedEvent> record) {
    book(record.key()).accept(record.value(), record.timestamp());
  }

  private AdvisedBook book(String name) {
    AdvisedBook book = books.get(name);
    if (book == null) {
      book = new AdvisedBook(name, shared, context, store, adviceJson);
      books.put(name, book);
      turns.add(name);
    }
    return book;
  }

  /** Reviews the books whose turn has come since the last step. */
  private void reviewSome() {
    if (joinsOffset != shared.joins().offset() || joinedBooks != shared.joins().books().size()) {
      startJoinedBooks();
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

  /** A new book's only events may all have been skipped. */
  private void startJoinedBooks() {
    joinsOffset = shared.joins().offset();
    Set<String> joined = Set.copyOf(shared.joins().books());
    joinedBooks = joined.size();
    joined.stream()
        .filter(
            name ->
                Topics.partitionOf(name, shared.config().partitions())
                    == context.taskId().partition())
        .forEach(this::book);
  }

  @Override
  public void close() {
    books.values().forEach(AdvisedBook::close);
    books.clear();
    turns.clear();
  }
}
