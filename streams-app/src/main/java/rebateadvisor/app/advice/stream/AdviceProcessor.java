package rebateadvisor.app.advice.stream;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.advice.Advice;
import rebateadvisor.app.advice.AdviceJson;
import rebateadvisor.app.advice.Adviser;
import rebateadvisor.app.advice.BookSnapshot;
import rebateadvisor.app.config.ServiceConfig;
import rebateadvisor.app.input.BookState;
import rebateadvisor.app.input.MakerAdmission;
import rebateadvisor.app.input.PackedEvent;
import rebateadvisor.app.kafka.Topic;
import rebateadvisor.app.kafka.TopicSink;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.app.models.catalog.Catalog;
import rebateadvisor.app.models.catalog.ServedBook;
import rebateadvisor.precompute.events.BadEventException;
import rebateadvisor.precompute.events.RejectReason;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Option;

/**
 * Runs an {@link Adviser} for each book of one partition. It stores each event so that a restart
 * gives the same advice, moves a book to new tables when the catalog has them, and withdraws advice
 * when the feed goes stale. Kafka Streams calls it on one stream thread, for each event and on a
 * timer.
 */
final class AdviceProcessor
    implements Processor<String, PackedEvent, String, ProducerRecord<String, byte[]>> {
  private static final long REVIEW_ROUND_MILLIS = 250;

  /**
   * A round is spread over many steps, or all the books' snapshots would hold up advice at once.
   */
  private static final Duration REVIEW_STEP = Duration.ofMillis(10);

  private static final Topic<BookSnapshot> SNAPSHOTS =
      Topic.json(Topics.STATUS, snapshot -> BookSnapshot.key(snapshot.book()), BookSnapshot.FORMAT);

  private final Catalog catalog;
  private final Function<String, @Nullable MakerAdmission> admissions;
  private final long staleAfterMillis;
  private final boolean feedIncludesMakers;
  private final int maxMakers;
  private final AdviceMetrics metrics;
  private final AdviceJson adviceJson = new AdviceJson();
  private final Map<String, LiveBook> books = new HashMap<>();
  private final Deque<String> turns = new ArrayDeque<>();
  private ProcessorContext<String, ProducerRecord<String, byte[]>> context;
  private AdviceStore store;
  private long written;
  private long reviewedMillis;

  /** One book's state and, once its tables are here, its adviser, which holds a lease on them. */
  private static final class LiveBook {
    final BookState state;
    final SnapshotPace pace = new SnapshotPace();
    long marketArrivalMillis;
    @Nullable Adviser adviser;

    LiveBook(BookState state) {
      this.state = state;
    }

    void arrived(Event event, long arrivalMillis) {
      // Positions say nothing about whether the prices are still good.
      if (!(event instanceof Event.OfMaker)) {
        marketArrivalMillis = Math.max(marketArrivalMillis, arrivalMillis);
      }
    }

    /** Also withdraws the advice for options that are no longer served. */
    void releaseTables(List<Option> stillServed, Consumer<Advice> writer) {
      if (adviser != null) {
        Set<String> symbols = stillServed.stream().map(Option::symbol).collect(Collectors.toSet());
        adviser.retire(told -> !symbols.contains(told.symbol()), writer);
      }
      releaseTables();
    }

    void releaseTables() {
      if (adviser != null) {
        adviser.served().tables().close();
        adviser = null;
      }
    }
  }

  @SuppressWarnings("NullAway.Init") // Kafka Streams calls init first.
  AdviceProcessor(
      Catalog catalog,
      Function<String, @Nullable MakerAdmission> admissions,
      ServiceConfig config,
      AdviceMetrics metrics) {
    this.catalog = catalog;
    this.admissions = admissions;
    this.metrics = metrics;
    staleAfterMillis = config.staleAfter().toMillis();
    feedIncludesMakers = config.feedIncludesMakers();
    maxMakers = config.maxMakersPerBook();
  }

  @Override
  public void init(ProcessorContext<String, ProducerRecord<String, byte[]>> context) {
    this.context = context;
    store = new AdviceStore(context.getStateStore(AdviceStore.NAME));
    for (AdviceStore.Kept kept : store.all()) {
      LiveBook book = book(kept.book());
      book.state.apply(kept.event());
      book.arrived(kept.event(), kept.arrivalMillis());
    }
    context.schedule(REVIEW_STEP, PunctuationType.WALL_CLOCK_TIME, unused -> reviewSome());
  }

  @Override
  public void process(Record<String, PackedEvent> record) {
    String name = record.key();
    Event event = record.value().event();
    long nowMillis = context.currentSystemTimeMs();
    LiveBook book = book(name);
    if (event instanceof Event.OfMaker own
        && !admission(name, book).admits(own.maker(), maxMakers)) {
      rejectMaker(record, own.maker());
      return;
    }
    book.arrived(event, nowMillis);
    book.pace.changed();
    if (book.state.apply(event)) {
      store.keep(name, event, record.value().bytes(), nowMillis);
    } else if (event instanceof Event.TwoSided
        || event instanceof Event.Status
        || event instanceof Event.Position) {
      metrics.superseded();
    }
    if (event instanceof Event.Quote quote && book.state.lastUsableIsCovered(quote.symbol())) {
      store.keepUsable(name, requireNonNull(book.state.lastUsableQuote(quote.symbol())), nowMillis);
    }

    long writtenBefore = written;
    Consumer<Advice> writer = writerAt(event.tsNanos());
    // The old adviser must not answer under tables that have been replaced.
    if (book.adviser != null && book.adviser.served() == catalog.current(name)) {
      if (book.adviser.isStale() && !isStale(book)) {
        book.adviser.resumeWith(event, writer);
      } else {
        book.adviser.follow(event, writer);
      }
    }
    review(name, book, writer);
    if (written > writtenBefore) {
      metrics.answeredAfter(System.currentTimeMillis() - record.timestamp());
    }
  }

  /** The ledger's once it has filled the book. Until then the makers seen here stand in. */
  private MakerAdmission admission(String name, LiveBook book) {
    MakerAdmission decided = admissions.apply(name);
    return decided != null && decided.isFull(maxMakers)
        ? decided
        : new MakerAdmission(name, book.state.knownMakers());
  }

  /** Withdraws the advice of makers who came here in time for a place, but not to the ledger. */
  private void dropUnpaidMakers(String name, LiveBook book, Consumer<Advice> writer) {
    MakerAdmission admission = admission(name, book);
    Predicate<String> unpaid = maker -> !admission.admits(maker, maxMakers);
    if (book.adviser != null && book.state.knownMakers().stream().anyMatch(unpaid)) {
      book.adviser.retire(told -> unpaid.test(told.maker()), writer);
      book.releaseTables();
      book.state.forgetMakers(unpaid);
      store.forgetMakers(name, unpaid);
    }
  }

  private void rejectMaker(Record<String, PackedEvent> record, String maker) {
    BadEventException problem =
        new BadEventException(
            RejectReason.TOO_MANY_MAKERS,
            "book %s must have at most %s makers (max_makers_per_book), but %s is one more"
                .formatted(record.key(), maxMakers, maker));
    metrics.rejected(problem.reason());
    TopicSink.send(
        context,
        new ProducerRecord<>(
            Topics.REJECTS,
            null,
            record.key(),
            record.value().bytes(),
            Rejects.headers(problem, context.recordMetadata().orElseThrow())));
  }

  private LiveBook book(String name) {
    LiveBook book = books.get(name);
    if (book == null) {
      book = new LiveBook(new BookState(feedIncludesMakers));
      books.put(name, book);
      turns.add(name);
    }
    return book;
  }

  /** Reviews the books whose turn has come since the last step. */
  private void reviewSome() {
    long nowMillis = context.currentSystemTimeMs();
    long sinceMillis = Math.min(Math.abs(nowMillis - reviewedMillis), REVIEW_ROUND_MILLIS);
    reviewedMillis = nowMillis;
    long due = (turns.size() * sinceMillis + REVIEW_ROUND_MILLIS - 1) / REVIEW_ROUND_MILLIS;
    for (long turn = 0; turn < due; turn++) {
      String name = turns.remove();
      LiveBook book = book(name);
      Consumer<Advice> writer = writerAt(book.state.newestNanos());
      if (catalog.isRetired(name)) {
        book.releaseTables(List.of(), writer);
        store.forget(name);
        books.remove(name);
        TopicSink.send(context, SNAPSHOTS.tombstone(BookSnapshot.key(name)));
      } else {
        turns.add(name);
        dropUnpaidMakers(name, book, writer);
        review(name, book, writer);
        publishSnapshot(name, book);
      }
    }
  }

  private void publishSnapshot(String name, LiveBook book) {
    long nowMillis = context.currentSystemTimeMs();
    if (book.adviser != null && book.pace.due(nowMillis)) {
      ProducerRecord<String, byte[]> snapshot = SNAPSHOTS.record(book.adviser.snapshot());
      book.pace.written(nowMillis, snapshot.value().length);
      TopicSink.send(context, snapshot);
    }
  }

  /** Advises afresh if the tables have changed, or the feed has gone stale or come back. */
  private void review(String name, LiveBook book, Consumer<Advice> writer) {
    boolean stale = isStale(book);
    if (book.adviser != null && book.adviser.served() == catalog.current(name)) {
      if (stale != book.adviser.isStale()) {
        book.adviser.adviseAll(stale, writer);
        book.pace.changed();
      }
      return;
    }
    ServedBook served = catalog.lease(name);
    if (served != null) {
      book.releaseTables(served.book().options(), writer);
      book.adviser = new Adviser(served, book.state);
      book.adviser.adviseAll(stale, writer);
      book.pace.changed();
    }
  }

  private boolean isStale(LiveBook book) {
    return context.currentSystemTimeMs() - book.marketArrivalMillis > staleAfterMillis;
  }

  private Consumer<Advice> writerAt(long tsNanos) {
    return advice -> {
      written++;
      metrics.advised(advice.status());
      TopicSink.send(
          context,
          new ProducerRecord<>(Topics.ADVICE, advice.key(), adviceJson.write(advice, tsNanos)));
    };
  }

  @Override
  public void close() {
    books.values().forEach(LiveBook::releaseTables);
    books.clear();
    turns.clear();
  }
}
