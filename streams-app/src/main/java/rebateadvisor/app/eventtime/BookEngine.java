package rebateadvisor.app.eventtime;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import rebateadvisor.app.alert.AlertKind;
import rebateadvisor.app.alert.Alerts;
import rebateadvisor.app.config.ServiceConfig;
import rebateadvisor.app.input.PackedEvent;
import rebateadvisor.app.input.ordering.BookWatermark;
import rebateadvisor.app.input.ordering.BufferedEvent;
import rebateadvisor.app.input.ordering.EventBuffer;
import rebateadvisor.app.input.ordering.FeedGapDetector;
import rebateadvisor.app.input.ordering.WatermarkReport;
import rebateadvisor.app.ledger.Accounting;
import rebateadvisor.app.models.ModelChange;
import rebateadvisor.app.models.ModelCommand;
import rebateadvisor.app.models.ModelLifecycle;
import rebateadvisor.app.models.Recalibration;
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
    buffered.open(left -> clock.saw(left.event()));
    alerts = new Alerts(book, store, context.clock(), outputs::alert);
    lifecycle =
        new ModelLifecycle(
            book, config.models().modeOf(book), store, alerts, context.clock(), outputs::model);
    recalibration =
        new Recalibration(lifecycle, store, alerts, context.evaluator(), context.pool(), config);
    timeline = new LeasedTables(book, lifecycle, context);
    gate = new EventGate(book, store, alerts, outputs, context);
    dayStarts = new DayStarts(book, store, outputs, context);
    gauges = context.metrics().gauges(book, alerts, config.ledger());
    marketArrivalMillis = context.clock().millis();

    statusNanos = clock.frontierNanos;
  }

  /** Takes an event, whose record has the Kafka timestamp {@code sentMillis}. */
  public void buffer(PackedEvent packed, long sentMillis) {
    if (packed.event().showsMarket()) {
      marketArrivalMillis = context.clock().millis();
      alerts.clear(AlertKind.FEED_STALE, "");
    }
    for (PackedEvent passed : gate.pass(packed, sentMillis, clock.frontierNanos)) {
      buffered.add(Math.max(passed.event().tsNanos(), clock.frontierNanos), passed);
      clock.saw(passed.event());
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
    if (!catchUp(ledger, mayGoOn)) {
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

  /** Says whether it got as far as events allow. */
  private boolean catchUp(Accounting ledger, BooleanSupplier mayGoOn) {
    long graceNanos = config.grace().toNanos();
    long silentUntilNanos = watermark.anyNanos() - graceNanos;
    if (buffered.size() <= config.maxBufferedEvents()
        || silentUntilNanos - clock.latestMarketNanos <= config.maxGap().toNanos()) {
      long limitNanos = watermark.marketNanos() - graceNanos;
      return drain(ledger, limitNanos, gapsBefore(limitNanos), mayGoOn);
    }
    // Makers go on quoting into a silence that is too long to be paid. Waiting for its end would
    // only help a market feed that came back with the events of that time.
    if (!drain(ledger, clock.latestMarketNanos + 1, gapsBefore(Long.MAX_VALUE), mayGoOn)) {
      return false;
    }
    LOG.warn(
        "Book {}: over max_buffered_events wait for a silent market, so the time up to {} is closed"
            + " unpaid",
        book,
        Timestamps.format(silentUntilNanos));
    return drain(ledger, silentUntilNanos, FeedGapDetector.endless(buffered), mayGoOn);
  }

  private FeedGapDetector gapsBefore(long completeNanos) {
    return new FeedGapDetector(buffered, completeNanos, clock.latestMarketNanos, config.maxGap());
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
        buffered.visit(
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
    buffered.visit(clock.frontierNanos, clock.latestMarketNanos + 1, false, rest::add);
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
    timeline.close();
    gauges.close();
  }
}
