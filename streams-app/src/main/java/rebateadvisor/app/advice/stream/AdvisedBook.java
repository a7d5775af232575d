package rebateadvisor.app.advice.stream;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.advice.Advice;
import rebateadvisor.app.advice.Adviser;
import rebateadvisor.app.advice.BookSnapshot;
import rebateadvisor.app.input.BookState;
import rebateadvisor.app.input.MakerAdmission;
import rebateadvisor.app.input.MarketArrivals;
import rebateadvisor.app.input.OpenOrders;
import rebateadvisor.app.input.PackedEvent;
import rebateadvisor.app.kafka.Topic;
import rebateadvisor.app.kafka.TopicSink;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.app.models.catalog.ServedBook;
import rebateadvisor.precompute.events.BadEventException;
import rebateadvisor.precompute.events.EventJson;
import rebateadvisor.precompute.events.RejectReason;
import rebateadvisor.precompute.events.Timestamps;
import rebateadvisor.precompute.feed.EventAdmission;
import rebateadvisor.precompute.feed.RecentFillIds;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Symbols;

/**
 * One book on the advice stream. It stores each event so that a restart gives the same advice, runs
 * an {@link Adviser} on the catalog's present tables, and withdraws advice when the feed goes
 * stale. {@link AdviceProcessor} calls it, on its stream thread.
 */
final class AdvisedBook implements AutoCloseable {
  private static final Topic<BookSnapshot> SNAPSHOTS =
      Topic.json(Topics.STATUS, snapshot -> BookSnapshot.key(snapshot.book()), BookSnapshot.FORMAT);

  /** The ledger decides within a second or so, unless it has stalled. */
  private static final long AWAIT_ADMISSION_MILLIS = 30_000;

  private static final int MAX_AWAITING = 1_000;

  /** An event of a maker who found no place here, before the ledger had said who has one. */
  private record Awaiting(PackedEvent packed, long sentMillis, long sinceMillis, Headers refusal) {}

  private final String name;
  private final AdviceContext shared;
  private final ProcessorContext<String, ProducerRecord<String, byte[]>> context;
  private final AdviceStore store;
  private final AdviceWriter out;
  private final int maxMakers;
  private final long staleAfterMillis;
  private final BookState state;
  private final OpenOrders orders;
  private final SnapshotPace pace = new SnapshotPace();
  private final Deque<Awaiting> awaiting = new ArrayDeque<>();
  private final EventAdmission admission;

  /** Null unless positions are counted from fills. */
  private final @Nullable AdvisedPositions positions;

  private long marketArrivalMillis;
  private long marketNanos;

  /** Null until the tables are here. It holds a lease on them. */
  private @Nullable Adviser adviser;

  AdvisedBook(
      String name,
      AdviceContext shared,
      ProcessorContext<String, ProducerRecord<String, byte[]>> context,
      AdviceStore store,
      AdviceWriter out) {
    this.name = name;
    this.shared = shared;
    this.context = context;
    this.store = store;
    this.out = out;
    maxMakers = shared.config().maxMakersPerBook();
    staleAfterMillis = shared.config().staleAfter().toMillis();
    state = new BookState(shared.config().feedIncludesMakers());
    orders =
        new OpenOrders(
            state,
            shared.config().ledger(),
            List.of(),
            own ->
                state
                    .queue()
                    .arrivals(List.of(own))
                    .forEach(
                        arrival ->
                            store.keepArrival(name, arrival, context.currentSystemTimeMs())));
    positions =
        shared.config().ledger().positionsFromFills()
            ? new AdvisedPositions(
                store.fills(name),
                base ->
                    store.keep(name, base, EventJson.write(base), context.currentSystemTimeMs()))
            : null;
    admission =
        new EventAdmission(
            shared.config().grace(),
            shared.config().maxClockSkew(),
            own -> own instanceof Event.CancelAll || hasPlace(own.maker()),
            positions == null ? new RecentFillIds() : positions.fills,
            EventAdmission.MarketClock.PUNCTUAL);
  }

  void restore(AdviceStore.Kept kept) {
    Event event = kept.event();
    long arrivalMillis = kept.arrivalMillis();
    if (kept.ofQueue()) {
      state.queue().restore((Event.MakerQuote) event);
      return;
    }
    admission.trust(event, arrivalMillis);
    if (positions != null && event instanceof Event.Position base) {
      state.hold(positions.restore(base));
    } else {
      state.apply(event);
    }
    arrived(event, arrivalMillis);
  }

  /** Takes the event of the record in hand, whose Kafka timestamp is {@code sentMillis}. */
  void accept(PackedEvent sent, long sentMillis) {

    if (sent.event() instanceof Event.OfMaker own && !admission.hasPlace(own)) {
      String detail =
          "book %s must have at most %s makers (max_makers_per_book), but %s is one more"
              .formatted(name, maxMakers, own.maker());
      Headers refusal = refusal(RejectReason.TOO_MANY_MAKERS, detail);
      awaiting.add(new Awaiting(sent, sentMillis, context.currentSystemTimeMs(), refusal));
      followAdmission();
      return;
    }
    // Of the market's events, only one from the future is refused.
    if (!admit(sent, sentMillis) && !(sent.event() instanceof Event.OfMaker)) {
      String detail =
          "ts must be about as far ahead of the clock as that of the events before it, but is %s s ahead"
              .formatted(admission.leadSeconds(sent.event(), sentMillis));
      reject(RejectReason.FUTURE, sent, refusal(RejectReason.FUTURE, detail));
    }
  }

  /** Follows what changes with no event: the ledger's admissions, the tables and the clock. */
  void review() {

    if (marketNanos > 0) {
      shared.arrivals().note(name, new MarketArrivals.Latest(marketNanos, marketArrivalMillis));
    }
    followAdmission();
    followTablesAndClock(writerAt(state.newestNanos()));
    long nowMillis = context.currentSystemTimeMs();
    if (adviser != null && pace.due(nowMillis)) {
      ProducerRecord<String, byte[]> snapshot = SNAPSHOTS.record(adviser.snapshot());
      pace.written(nowMillis, snapshot.value().length);
      TopicSink.send(context, snapshot);
    }
  }

  /** Withdraws all advice, and removes all that is stored. */
  void retire() {
    withdraw(told -> true, writerAt(state.newestNanos()));
    close();
    store.forget(name);
    TopicSink.send(context, SNAPSHOTS.tombstone(BookSnapshot.key(name)));
  }

  /** Applies what counts of the event, and says whether anything does. It rejects no record. */
  boolean admit(PackedEvent sent, long sentMillis) {
    long earliestNanos =
        Math.min(sent.event().tsNanos(), state.marketNanos()) - shared.config().grace().toNanos();
    List<? extends Event> counted = admission.admit(sent.event(), sentMillis, earliestNanos);
    for (Event event : counted) {
      Event.MakerQuote left = event instanceof Event.Fill fill ? orders.fill(fill) : null;
      if (left != null) {
        apply(PackedEvent.of(left));
      }
      apply(sent.as(event instanceof Event.MakerQuote own ? orders.quote(own) : event));
    }
    return !counted.isEmpty();
  }

  private void apply(PackedEvent packed) {
    Event event = packed.event();
    long nowMillis = context.currentSystemTimeMs();
    arrived(event, nowMillis);
    pace.changed();
    List<Event.TwoSided> ended = state.endQuotes(event, state.marketNanos());
    for (Event.TwoSided quote : ended) {
      store.end(name, quote);
      orders.end(quote, event.tsNanos());
    }
    Event taken = take(packed, nowMillis);
    Consumer<Advice> writer = writerAt(event.tsNanos());
    // The old adviser must not answer under tables that have been replaced.
    if (adviser != null && adviser.served() == shared.catalog().current(name)) {
      for (Event.TwoSided quote : ended) {
        adviser.follow(quote, writer);
      }
      if (adviser.isStale() && !isStale()) {
        adviser.resumeWith(taken, writer);
      } else {
        adviser.follow(taken, writer);
      }
    }
    followTablesAndClock(writer);
  }

  /** Puts the event in the state and the store, and gives what the adviser must follow. */
  private Event take(PackedEvent packed, long nowMillis) {
    Event event = packed.event();
    if (positions != null
        && (event instanceof Event.Position
            || event instanceof Event.Fill
            || event instanceof Event.Bust)) {
      Event.OfMaker own = (Event.OfMaker) event;
      Event.Position counted = positions.accept(own, state.position(own.maker(), own.symbol()));
      state.hold(counted);
      return counted;
    }
    if (state.apply(event)) {
      // The standing quote also remembers where the others were last seen.
      PackedEvent standing =
          shared.config().feedIncludesMakers() && event instanceof Event.Quote quote
              ? PackedEvent.of(requireNonNull(state.quotes().ofFeed(quote.symbol())))
              : packed;
      store.keep(name, event, standing.bytes(), nowMillis);
    } else if (event instanceof Event.TwoSided
        || event instanceof Event.Status
        || event instanceof Event.Position) {
      shared.metrics().superseded.increment();
    }
    keepUsable(event, nowMillis);
    return event;
  }

  private void keepUsable(Event event, long nowMillis) {
    if (event instanceof Event.Quote quote && state.lastUsableIsCovered(quote.symbol())) {
      store.keepUsable(name, requireNonNull(state.lastUsableQuote(quote.symbol())), nowMillis);
    }
  }

  private void arrived(Event event, long arrivalMillis) {
    if (event.showsMarket()) {
      marketArrivalMillis = Math.max(marketArrivalMillis, arrivalMillis);
      marketNanos = Math.max(marketNanos, event.tsNanos());
    }
  }

  /** Null until the ledger has filled the book. */
  private @Nullable MakerAdmission decided() {
    MakerAdmission places = shared.admissions().apply(name);
    return places != null && places.isFull(maxMakers) ? places : null;
  }

  /** Until the ledger has decided, the makers seen here stand in for its choice. */
  private boolean hasPlace(String maker) {
    MakerAdmission decided = decided();
    return (decided != null ? decided : new MakerAdmission(name, state.knownMakers()))
        .admits(maker, maxMakers);
  }

  /** Drops the makers whom the ledger left out, and answers the events that waited for its word. */
  private void followAdmission() {
    boolean decided = decided() != null;
    if (decided && adviser != null && !state.knownMakers().stream().allMatch(this::hasPlace)) {
      withdraw(told -> !hasPlace(told.maker()), writerAt(state.newestNanos()));
      releaseTables();
      state.forgetMakers(maker -> !hasPlace(maker));
      store.forgetMakers(name, maker -> !hasPlace(maker));
    }
    long overdueMillis = context.currentSystemTimeMs() - AWAIT_ADMISSION_MILLIS;
    while (!awaiting.isEmpty()
        && (decided
            || awaiting.size() > MAX_AWAITING
            || awaiting.element().sinceMillis < overdueMillis)) {
      Awaiting next = awaiting.remove();
      if (admission.hasPlace(next.packed.event())) {
        admit(next.packed, next.sentMillis);
      } else {
        reject(RejectReason.TOO_MANY_MAKERS, next.packed, next.refusal);
      }
    }
  }

  private Headers refusal(RejectReason reason, String detail) {
    RecordMetadata origin = context.recordMetadata().orElseThrow();
    return Rejects.headers(
        new BadEventException(reason, detail), origin.topic(), origin.partition(), origin.offset());
  }

  private void reject(RejectReason reason, PackedEvent packed, Headers refusal) {
    shared.metrics().rejected(reason);
    TopicSink.send(
        context, new ProducerRecord<>(Topics.REJECTS, null, name, packed.json(), refusal));
  }

  /** Advises afresh if the tables have changed, or the feed has gone stale or come back. */
  private void followTablesAndClock(Consumer<Advice> writer) {
    boolean stale = isStale();
    if (adviser != null && adviser.served() == shared.catalog().current(name)) {
      if (stale != adviser.isStale()) {
        adviser.adviseAll(stale, writer);
        pace.changed();
      }
      return;
    }
    ServedBook served = shared.catalog().lease(name);
    if (served != null) {
      if (adviser != null) {
        leave(adviser, served, writer);
      }
      releaseTables();
      adviser = new Adviser(served, state, shared.config().ledger());
      adviser.adviseAll(stale, writer);
      pace.changed();
    }
  }

  /**
   * Withdraws the advice in options that the next tables lack, and forgets those that have expired.
   */
  private void leave(Adviser old, ServedBook next, Consumer<Advice> writer) {
    // Before the open, the morning's listings are the only sign of a new day.
    long nowNanos =
        next.symbols().stream().mapToLong(next::listedNanos).reduce(state.marketNanos(), Math::max);
    Predicate<String> expired = old.expiries().leftBefore(next, nowNanos);
    Predicate<Advice> ofExpired = told -> expired.test(Symbols.canonical(told.symbol()));
    old.retire(ofExpired, Advice.Status.EXPIRED, writer);
    old.retire(
        ofExpired.negate().and(told -> next.optionOf(Symbols.canonical(told.symbol())) < 0),
        Advice.Status.RETIRED,
        writer);
    if (!store.forgetSymbols(name, expired)) {
      return;
    }
    state.forgetSymbols(expired);
    if (positions != null) {
      positions.forget(expired);
    }
    for (String maker : state.makers()) {
      // A stored position is what has her advised after a restart.
      Event.Position flat =
          new Event.Position(Timestamps.EARLIEST_NANOS, maker, next.symbols().get(0), 0);
      if (state.position(maker, flat.symbol()) == null) {
        state.hold(flat);
        store.keep(name, flat, EventJson.write(flat), context.currentSystemTimeMs());
      }
    }
  }

  private boolean isStale() {
    return context.currentSystemTimeMs() - marketArrivalMillis > staleAfterMillis;
  }

  private void withdraw(Predicate<Advice> which, Consumer<Advice> writer) {
    if (adviser != null) {
      adviser.retire(which, Advice.Status.RETIRED, writer);
    }
  }

  private Consumer<Advice> writerAt(long tsNanos) {
    return advice -> out.write(advice, tsNanos);
  }

  private void releaseTables() {
    if (adviser != null) {
      adviser.served().tables().close();
      adviser = null;
    }
  }

  @Override
  public void close() {
    shared.arrivals().forget(name);

    releaseTables();
  }
}
