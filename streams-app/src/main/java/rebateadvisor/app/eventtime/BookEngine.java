package rebateadvisor.app.eventtime;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.alert.AlertKind;
import rebateadvisor.app.alert.Alerts;
import rebateadvisor.app.config.ServiceConfig;
import rebateadvisor.app.input.PackedEvent;
import rebateadvisor.app.input.ordering.BufferedEvent;
import rebateadvisor.app.input.ordering.EventBuffer;
import rebateadvisor.app.input.ordering.FeedGapDetector;
import rebateadvisor.app.ledger.Accounting;
import rebateadvisor.app.models.ModelCommand;
import rebateadvisor.app.models.ModelLifecycle;
import rebateadvisor.app.models.Recalibration;
import rebateadvisor.app.state.BookStore;
import rebateadvisor.solver.market.Event;

/**
 * Runs one book in event time. It buffers the book's events as they arrive, and feeds them in time
 * order to the ledger ({@link Accounting}) and to drift ({@link Recalibration}). It goes as far as
 * the <i>frontier</i>: the watermark or the book's latest market event, whichever is earlier, less
 * the grace period. The ledger stream's processor calls it, on the stream thread that runs the
 * book.
 */
public final class BookEngine implements AutoCloseable {
  /** After this long without a market event, accruals are written ahead of the frontier. */
  private static final long QUIET_MILLIS = 5_000;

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
  private final SeenFills fills;
  private final AdmittedMakers makers;
  private final BookGauges gauges;
  private @Nullable Accounting accounting;
  private long watermarkNanos;
  private long marketArrivalMillis;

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
    lifecycle =
        new ModelLifecycle(
            book, config.models().modeOf(book), store, alerts, context.clock(), outputs::model);
    recalibration =
        new Recalibration(lifecycle, store, alerts, context.evaluator(), context.pool(), config);
    timeline = new LeasedTables(book, lifecycle, context);
    fills = new SeenFills(store);
    makers = new AdmittedMakers(book, store, alerts, outputs, config.maxMakersPerBook());
    gauges = context.metrics().gauges(book, alerts, config.ledger());
    marketArrivalMillis = context.clock().millis();
  }

  public void buffer(PackedEvent packed) {
    Event event = packed.event();
    if (event instanceof Event.OfMaker own) {
      if (!makers.admit(own.maker())) {
        return;
      }
    } else {
      marketArrivalMillis = context.clock().millis();
      alerts.clear(AlertKind.FEED_STALE, "");
    }
    if (event.tsNanos() < clock.frontierNanos) {
      context.metrics().late();
      // Time already paid stays paid, but a late quote, status or
      // position still holds from here on.
      if (!(event instanceof Event.TwoSided
          || event instanceof Event.Status
          || event instanceof Event.Position)) {
        return;
      }
    } else if (event instanceof Event.Fill fill && fills.repeats(fill, clock.frontierNanos)) {
      return;
    }
    buffered.add(Math.max(event.tsNanos(), clock.frontierNanos), packed.bytes());
    clock.saw(event);
    clock.save(store);
  }

  public void handleCommand(ModelCommand request) {
    lifecycle.handleCommand(request, clock.latestMarketNanos + 1);
  }

  /** Says that input is complete up to this event time. */
  public void completeUpTo(long tsNanos) {
    // Not kept beyond the book's own events: those that come later may still be out of order.
    watermarkNanos = Math.max(watermarkNanos, Math.min(tsNanos, clock.latestMarketNanos));
  }

  /** Does what can be done now, for as long as {@code mayGoOn} allows. */
  public void work(BooleanSupplier mayGoOn) {
    alerts.clearExpired();
    makers.announce();
    recalibration.poll(clock.frontierNanos, clock.latestMarketNanos + 1);
    if (lifecycle.periods().stream().allMatch(period -> period.version() == null)) {
      return;
    }
    long silentMillis = context.clock().millis() - marketArrivalMillis;
    boolean retiring = lifecycle.liveVersion() == null;
    if (silentMillis > config.staleAfter().toMillis() && !clock.closed && !retiring) {
      alerts.raise(
          AlertKind.FEED_STALE,
          "",
          "No market event has arrived for " + silentMillis / 1000 + " s, so advice is withdrawn");
    }
    Accounting ledger = accounting();
    gauges.show(
        recalibration.score(),
        ledger.spendToday(),
        clock.closed ? 0 : silentMillis,
        clock.frontierNanos == 0 ? 0 : clock.latestMarketNanos - clock.frontierNanos);
    if (lifecycle.pending() != null || !mayGoOn.getAsBoolean() || !timeline.ready()) {
      return;
    }
    long limitNanos = watermarkNanos - config.grace().toNanos();
    boolean drained = limitNanos <= clock.frontierNanos || drain(ledger, limitNanos, mayGoOn);
    if (drained && watermarkNanos == clock.latestMarketNanos && silentMillis >= QUIET_MILLIS) {
      if (clock.unwritten) {
        writeAhead(ledger);
      }
      if (retiring) {
        wipe(ledger);
      }
    }
  }

  /** Says whether it got as far as events allow. */
  private boolean drain(Accounting ledger, long limitNanos, BooleanSupplier mayGoOn) {
    long fromNanos = clock.frontierNanos;
    FeedGapDetector ahead =
        new FeedGapDetector(buffered, limitNanos, clock.latestMarketNanos, config.maxGap());
    AtomicBoolean fed = new AtomicBoolean();
    AtomicBoolean inSilence = new AtomicBoolean();
    boolean all =
        buffered.visit(
            fromNanos,
            limitNanos,
            true,
            next -> {
              clock.frontierNanos = next.atNanos();
              if (!mayGoOn.getAsBoolean() || !recalibration.checkUpTo(next.atNanos())) {
                return false;
              }
              inSilence.set(!ledger.accept(next, ahead, recalibration::accept));
              fed.compareAndSet(false, !inSilence.get());
              return !inSilence.get();
            });
    if (all) {
      clock.frontierNanos = limitNanos;
    }
    if (fed.get() || clock.frontierNanos > fromNanos || lifecycle.pending() != null) {
      recalibration.save();
      publish(ledger, clock.frontierNanos);
      lifecycle.passed(ledger.nowNanos());
    }
    return all || inSilence.get();
  }

  private void writeAhead(Accounting ledger) {
    List<BufferedEvent> rest = new ArrayList<>();
    buffered.visit(clock.frontierNanos, clock.latestMarketNanos + 1, false, rest::add);
    ledger.writeAhead(
        rest,
        new FeedGapDetector(buffered, Long.MAX_VALUE, clock.latestMarketNanos, config.maxGap()));
    clock.unwritten = false;
    publish(ledger, clock.latestMarketNanos);
  }

  private void publish(Accounting ledger, long tsNanos) {
    ledger.save();
    clock.save(store);
    outputs.status(book, ledger.status(tsNanos, recalibration.score()));
  }

  /** Only the frontier is kept, so that if the book comes back no time is paid twice. */
  private void wipe(Accounting ledger) {
    buffered.visit(0, Long.MAX_VALUE, true, dropped -> true);
    ledger.forget();
    accounting = null;
    fills.forget();
    makers.forget();
    alerts.clearAll();
    clock.frontierNanos = clock.latestMarketNanos + 1;
    clock.save(store);
    lifecycle.passed(Long.MAX_VALUE);
    timeline.close();
    gauges.hide();
    outputs.status(book, null);
  }

  private Accounting accounting() {
    if (accounting == null) {
      accounting = new Accounting(book, store, config, timeline, alerts, outputs::accrual);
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
