package rebateadvisor.app.eventtime;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import rebateadvisor.app.alert.AlertKind;
import rebateadvisor.app.alert.Alerts;
import rebateadvisor.app.config.ServiceConfig;
import rebateadvisor.app.input.InputHistory;
import rebateadvisor.app.input.PackedEvent;
import rebateadvisor.app.input.ordering.BookWatermark;
import rebateadvisor.app.input.ordering.BufferedEvent;
import rebateadvisor.app.input.ordering.EventBuffer;
import rebateadvisor.app.input.ordering.FeedGapDetector;
import rebateadvisor.app.input.ordering.FilteredBuffer;
import rebateadvisor.app.input.ordering.WatermarkReport;
import rebateadvisor.app.ledger.Accounting;
import rebateadvisor.app.models.BookJoins;
import rebateadvisor.app.models.ListingBatch;
import rebateadvisor.app.models.Listings;
import rebateadvisor.app.models.ModelChange;
import rebateadvisor.app.models.ModelCommand;
import rebateadvisor.app.models.ModelLifecycle;
import rebateadvisor.app.models.Recalibration;
import rebateadvisor.app.models.catalog.Joins;
import rebateadvisor.app.state.BookStore;
import rebateadvisor.precompute.events.Timestamps;
import rebateadvisor.solver.market.Event;

/**
 * Runs one book in event time. It buffers the book's events as they arrive, and feeds them in time
 * order to the ledger ({@link Accounting}) and to drift ({@link Recalibration}). It goes as far as
 * the <i>frontier</i>: the book's watermark less the grace period. The ledger stream's processor
 * calls it, on the stream thread that runs the book.
 */
public final class BookEngine implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(BookEngine.class);

  /** After this long without a market event, accruals are written ahead of the frontier. */
  private static final long QUIET_MILLIS = 5_000;

  /** After this long, a book that is waiting says what for. */
  private static final long EXPLAIN_AFTER_MILLIS = 8_000;

  private static final long NOT_WAITING = Long.MAX_VALUE;

  private final String book;
  private final BookStore store;
  private final EventBuffer buffered;

  /** The buffer without the events of series that are not in the book at their time. */
  private final EventBuffer counted;

  private final Listings listings;
  private final JoinedInput joined;
  private final BookOutputs outputs;
  private final BookContext context;
  private final ServiceConfig config;
  private final BookClock clock;
  private final Alerts alerts;
  private final ModelLifecycle lifecycle;
  private final Recalibration recalibration;
  private final LeasedTables timeline;
  private final EventGate gate;
  private final DayStarts dayStarts;
  private final BookGauges gauges;
  private final BookWatermark watermark = new BookWatermark();
  private @Nullable Accounting accounting;
  private long marketArrivalMillis;
  private long statusNanos;
  private long waitingSinceMillis = NOT_WAITING;
  private @Nullable String explained;

  public BookEngine(
      String book,
      BookStore store,
      EventBuffer buffered,
      BookOutputs uncounted,
      BookContext context) {
    this.book = book;
    this.store = store;
    this.buffered = buffered;
    this.context = context;
    config = context.config();
    outputs = context.metrics().counting(uncounted);
    clock = BookClock.from(store);

    alerts = new Alerts(book, store, context.clock(), outputs::alert);
    Joins joins = context.routes().joins();
    BookJoins ownJoins =
        new BookJoins(book, store, joins, config.models().lookBack(), context.clock());
    joined = new JoinedInput(book, store, joins, context.history());
    lifecycle =
        new ModelLifecycle(
            book,
            config.models().modeOf(book),
            store,
            alerts,
            context.clock(),
            entry -> {
              Optional.ofNullable(entry.joined()).ifPresent(joined::add);
              outputs.model(entry);
            },
            ownJoins);
    listings =
        new Listings(
            book,
            lifecycle,
            ownJoins,
            store,
            alerts,
            context.routes(),
            context.pool(),
            config,
            context.clock());
    buffered.open(
        left -> {
          clock.saw(left.event());
          listings.restore(left.atNanos(), left.event());
        });
    recalibration =
        new Recalibration(lifecycle, store, alerts, context.evaluator(), context.pool(), config);
    timeline = new LeasedTables(book, lifecycle, context);
    counted =
        new FilteredBuffer(
            buffered,
            each ->
                timeline.concerns(each.event(), each.atNanos()) || listings.awaits(each.event()));
    gate = new EventGate(book, store, alerts, outputs, context);
    dayStarts = new DayStarts(book, store, outputs, context);
    gauges = context.metrics().gauges(book, alerts, config.ledger());
    marketArrivalMillis = context.clock().millis();

    statusNanos = clock.frontierNanos;
  }

  /** Takes an event from a router, whose record has the Kafka timestamp {@code sentMillis}. */
  public void buffer(PackedEvent packed, long sentMillis, InputHistory.@Nullable Origin origin) {
    if (joined.passes(packed, sentMillis, origin)) {
      take(packed, sentMillis);
    }
  }

  private void take(PackedEvent packed, long sentMillis) {
    if (packed.event().showsMarket()) {
      marketArrivalMillis = context.clock().millis();
      alerts.clear(AlertKind.FEED_STALE, "");
    }
    for (PackedEvent passed : gate.pass(packed, sentMillis, clock.frontierNanos)) {
      Event event = passed.event();
      OptionalLong atNanos =
          event instanceof Event.Listing listing
              ? listings.arrive(listing, sentMillis, clock.frontierNanos)
              : OptionalLong.of(Math.max(event.tsNanos(), clock.frontierNanos));
      if (atNanos.isPresent()) {
        buffered.add(atNanos.getAsLong(), passed);
        clock.saw(event);
      }
    }
  }

  public void handleCommand(ModelCommand command) {
    lifecycle.handleCommand(command, clock.unseenNanos());
  }

  public void follow(WatermarkReport report) {
    watermark.advance(report, clock.latestFeedNanos(), clock.latestNanos);
  }

  /**
   * Does what can be done now, for as long as {@code mayGoOn} allows, and says whether it is in the
   * middle of something. If not, it need be called only now and then: each call saves the book.
   */
  public boolean work(BooleanSupplier mayGoOn) {
    alerts.clearExpired();
    gate.announceIfFull();
    recalibration.poll(clock.frontierNanos, clock.unseenNanos());
    ModelChange pending = lifecycle.pending();
    if (lifecycle.periods().stream().allMatch(period -> period.version() == null)) {
      return pending != null;
    }
    long silentMillis = context.clock().millis() - marketArrivalMillis;
    Accounting ledger = accounting();
    showHealth(ledger, silentMillis);
    listings.announce();
    if (clock.unwritten && ledger.reopenWrittenAhead()) {
      // Else a settlement would correct that time, and so would the next write ahead.
      ledger.save();
      publish(ledger, statusNanos);
    }
    if (!joined.catchUp(watermark.modelsOffset(), clock.frontierNanos, this::take)) {
      explainWait(ledger, "the first events of its new series to be read again");
      return true;
    }
    if (pending != null) {
      explainWait(ledger, "the solve of model " + pending.version());
      return true;
    }
    if (!mayGoOn.getAsBoolean()) {
      return true;
    }
    if (!timeline.ready()) {
      explainWait(ledger, "its tables, which are being built or cannot be");
      return true;
    }
    ListingBatch batch = listings.next(clock.frontierNanos);
    if (!catchUp(ledger, batch == null ? Long.MAX_VALUE : batch.fromNanos(), mayGoOn)) {
      return true;
    }
    if (batch != null && !isServed(batch)) {
      explainWait(ledger, "a model with its listed series and without its expired ones");
      return true;
    }
    if (watermark.marketNanos() < clock.latestMarketNanos) {
      String partition = watermark.heldBy();
      explainWait(
          ledger,
          partition == null
              ? "every input partition to report"
              : "input partition "
                  + partition
                  + ", which has unread records, an open transaction, or events stamped before the"
                  + " rest");
    } else if (silentMillis < QUIET_MILLIS) {
      explainWait(
          ledger,
          "a market event stamped after "
              + Timestamps.format(clock.latestMarketNanos)
              + ", as those that arrive are late");
    } else {
      waitingSinceMillis = NOT_WAITING;
      if (clock.unwritten) {
        writeAhead(ledger);
      }
      if (lifecycle.liveVersion() == null) {
        wipe(ledger);
      }
    }
    return false;
  }

  /** Whether some event up to the latest market event is in no accrual yet. */
  boolean hasUnwritten() {
    return clock.unwritten;
  }

  /**
   * Moves the batch on, and says whether the ledger may be written ahead under the present models.
   */
  private boolean isServed(ListingBatch batch) {
    buffered.visit(
        batch.fromNanos(),
        clock.latestMarketNanos + 1,
        false,
        each -> !each.movesMarketClock() || batch.staysOpenAt((Event.OfOption) each.event()));
    List<Event.Listing> listed = batch.listings();
    if (listed.isEmpty() && batch.fromNanos() > clock.latestMarketNanos && !isOverfull()) {
      return true;
    }
    long completeNanos = watermark.marketNanos() - config.grace().toNanos();
    boolean closed =
        batch.closedNanos() < completeNanos
            || (isOverfull() && batch.fromNanos() <= clock.frontierNanos);
    long lastNanos = listed.isEmpty() ? batch.fromNanos() : listed.get(listed.size() - 1).tsNanos();
    if (!closed && !(listings.quiet() && watermark.anyNanos() >= lastNanos)) {
      return false;
    }
    if (!listings.serve(batch)) {
      clock.unwritten |= batch.fromNanos() <= clock.latestMarketNanos;
      clock.save(store);
      return false;
    }
    if (closed && batch.fromNanos() <= clock.frontierNanos) {
      listings.close(batch, Math.min(batch.closedNanos(), clock.latestNanos));
      joined.keepOnly(listings.symbols()::contains);
      return false;
    }
    return true;
  }

  /** Whether makers go on quoting into a silence that is too long to be paid. */
  private boolean isOverfull() {
    return buffered.size() > config.maxBufferedEvents()
        && watermark.anyNanos() - config.grace().toNanos() - clock.latestMarketNanos
            > config.maxGap().toNanos();
  }

  private void showHealth(Accounting ledger, long silentMillis) {
    if (silentMillis > config.staleAfter().toMillis()
        && !clock.closed
        && lifecycle.liveVersion() != null) {
      alerts.raise(
          AlertKind.FEED_STALE,
          "",
          "No market event has arrived for " + silentMillis / 1000 + " s, so advice is withdrawn");
    }
    gauges.show(
        recalibration.score(),
        ledger.spendToday(),
        clock.closed ? 0 : silentMillis,
        clock.frontierNanos == 0 ? 0 : Math.max(0, clock.latestMarketNanos - clock.frontierNanos));
  }

  /** Says whether it got as far as events allow, or to {@code untilNanos}. */
  private boolean catchUp(Accounting ledger, long untilNanos, BooleanSupplier mayGoOn) {
    long graceNanos = config.grace().toNanos();
    if (!isOverfull()) {
      long limitNanos = watermark.marketNanos() - graceNanos;
      return drain(ledger, Math.min(limitNanos, untilNanos), gapsBefore(limitNanos), mayGoOn);
    }
    long silentUntilNanos = Math.min(watermark.anyNanos() - graceNanos, untilNanos);
    // Waiting for the silence to end would only help a feed that came back with that time's events.

    if (!drain(
        ledger,
        Math.min(clock.latestMarketNanos + 1, untilNanos),
        gapsBefore(Long.MAX_VALUE),
        mayGoOn)) {
      return false;
    }
    LOG.warn(
        "Book {}: over max_buffered_events wait for a silent market, so the time up to {} is closed"
            + " unpaid",
        book,
        Timestamps.format(silentUntilNanos));
    return drain(ledger, silentUntilNanos, FeedGapDetector.endless(counted), mayGoOn);
  }

  private FeedGapDetector gapsBefore(long completeNanos) {
    return new FeedGapDetector(counted, completeNanos, clock.latestMarketNanos, config.maxGap());
  }

  private boolean drain(
      Accounting ledger, long limitNanos, FeedGapDetector gaps, BooleanSupplier mayGoOn) {
    long fromNanos = clock.frontierNanos;
    if (limitNanos <= fromNanos) {
      return true;
    }
    AtomicBoolean fed = new AtomicBoolean();
    AtomicBoolean inSilence = new AtomicBoolean();
    boolean all =
        counted.visit(
            0,
            limitNanos,
            true,
            next -> {
              // A store that was away for long may have missed that these were dropped.
              if (next.atNanos() < fromNanos) {
                return true;
              }
              clock.frontierNanos = next.atNanos();
              if (!mayGoOn.getAsBoolean() || !recalibration.checkUpTo(next.atNanos())) {
                return false;
              }
              if (!next.event().showsMarket() && !(next.event() instanceof Event.OfMaker)) {
                recalibration.accept(next.event());
                fed.setPlain(true);
                return true;
              }
              long nextMarketNanos = gaps.nextMarketNanos(next, ledger.lastMarketNanos());
              if (nextMarketNanos == FeedGapDetector.UNCERTAIN) {
                inSilence.setPlain(true);
                return false;
              }
              dayStarts.before(next.atNanos(), ledger);
              ledger.accept(next, nextMarketNanos, recalibration::accept);
              fed.setPlain(true);
              return true;
            });
    if (all) {
      clock.frontierNanos = limitNanos;
    }
    if (fed.get() || lifecycle.pending() != null) {
      recalibration.save();
      ledger.save();
      lifecycle.passed(ledger.nowNanos());
    }
    if (fed.get() || clock.frontierNanos > fromNanos) {
      publish(ledger, clock.frontierNanos);
    }
    return all || inSilence.get();
  }

  private void writeAhead(Accounting ledger) {
    List<BufferedEvent> rest = new ArrayList<>();
    counted.visit(clock.frontierNanos, clock.latestMarketNanos + 1, false, rest::add);
    ledger.writeAhead(rest, gapsBefore(Long.MAX_VALUE));
    ledger.save();
    clock.unwritten = false;
    publish(ledger, Math.max(clock.frontierNanos, clock.latestMarketNanos));
  }

  private void publish(Accounting ledger, long tsNanos) {
    clock.save(store);
    statusNanos = tsNanos;
    waitingSinceMillis = NOT_WAITING;
    explained = null;
    outputs.status(book, ledger.status(tsNanos, recalibration.score(), null));
  }

  private void explainWait(Accounting ledger, String waitingFor) {
    long nowMillis = context.clock().millis();
    waitingSinceMillis = Math.min(waitingSinceMillis, nowMillis);
    if (nowMillis - waitingSinceMillis >= EXPLAIN_AFTER_MILLIS
        && !Objects.equals(waitingFor, explained)) {
      waitingSinceMillis = nowMillis;
      explained = waitingFor;
      outputs.status(book, ledger.status(statusNanos, recalibration.score(), waitingFor));
    }
  }

  /** Only the frontier is kept, so that if the book comes back no time is paid twice. */
  private void wipe(Accounting ledger) {
    buffered.visit(0, Long.MAX_VALUE, true, dropped -> true);
    ledger.forget();
    accounting = null;
    gate.forget();
    dayStarts.forget();
    listings.forget();
    joined.forget();
    alerts.clearAll();
    clock.frontierNanos = clock.unseenNanos();
    clock.save(store);
    lifecycle.passed(Long.MAX_VALUE);
    timeline.close();
    gauges.hide();
    outputs.status(book, null);
  }

  private Accounting accounting() {
    if (accounting == null) {
      accounting = new Accounting(book, store, config, timeline, alerts, outputs::accrual, null);
    }
    return accounting;
  }

  @Override
  public void close() {
    recalibration.cancel();
    listings.cancel();
    joined.stopReading();
    timeline.close();
    gauges.close();
  }
}
