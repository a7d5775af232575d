package rebateadvisor.app.eventtime;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.alert.AlertKind;
import rebateadvisor.app.alert.Alerts;
import rebateadvisor.app.config.ServiceConfig;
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
 * Feeds one book's events to its rules in event-time order, up to a <i>frontier</i>: the watermark
 * or the book's latest market event, whichever is earlier, less the grace period. For one thread.
 */
public final class BookEngine implements AutoCloseable {
  /** After this long without a market event, accruals are written ahead of the frontier. */
  private static final long QUIET_MILLIS = 5_000;

  private final String book;
  private final BookStore shelf;
  private final EventBuffer waiting;
  private final BookOutputs outputs;
  private final BookContext around;
  private final ServiceConfig config;
  private final BookClock clock;
  private final Alerts alerts;
  private final ModelLifecycle governor;
  private final Recalibration resolving;
  private final LeasedTables tariffs;
  private final SeenFills fills;
  private final AdmittedMakers makers;
  private final BookGauges gauges;
  private @Nullable Accounting accounting;
  private long watermarkNanos;
  private long marketArrivalMillis;

  public BookEngine(
      String book,
      BookStore shelf,
      EventBuffer waiting,
      BookOutputs uncounted,
      BookContext around) {
    this.book = book;
    this.shelf = shelf;
    this.waiting = waiting;
    this.around = around;
    config = around.config();
    outputs = around.metrics().counting(uncounted);
    clock = BookClock.from(shelf);
    alerts = new Alerts(book, shelf, around.clock(), outputs::alert);
    governor =
        new ModelLifecycle(
            book, config.models().modeOf(book), shelf, alerts, around.clock(), outputs::model);
    resolving = new Recalibration(governor, shelf, alerts, around.trial(), around.pool(), config);
    tariffs = new LeasedTables(book, governor, around);
    fills = new SeenFills(shelf);
    makers = new AdmittedMakers(shelf, alerts, config.maxMakersPerBook());
    gauges = around.metrics().gauges(book, alerts, config.ledger());
    marketArrivalMillis = around.clock().millis();
  }

  public void take(Event event, byte[] packed) {
    if (event instanceof Event.OfMaker own) {
      if (!makers.admit(own.maker())) {
        return;
      }
    } else {
      marketArrivalMillis = around.clock().millis();
      alerts.clear(AlertKind.FEED_STALE, "");
    }
    if (event.tsNanos() < clock.frontierNanos) {
      around.metrics().late();
      // Time already paid stays paid, but a late quote, status or
      // position still holds from here on.
      if (!(event instanceof Event.TwoSided
          || event instanceof Event.Status
          || event instanceof Event.Position)) {
        return;
      }
    } else if (event instanceof Event.Fill fill && !fills.add(fill)) {
      return;
    }
    waiting.add(Math.max(event.tsNanos(), clock.frontierNanos), packed);
    clock.saw(event);
    clock.save(shelf);
  }

  public void obey(ModelCommand request) {
    governor.obey(request, clock.latestMarketNanos + 1);
  }

  /** Says that input is complete up to this event time. */
  public void completeUpTo(long tsNanos) {
    // Not kept beyond the book's own events: those that come later may still be out of order.
    watermarkNanos = Math.max(watermarkNanos, Math.min(tsNanos, clock.latestMarketNanos));
  }

  /** Does what can be done now, for as long as {@code mayGoOn} allows. */
  public void work(BooleanSupplier mayGoOn) {
    alerts.clearExpired();
    resolving.poll(clock.frontierNanos, clock.latestMarketNanos + 1);
    if (governor.tenures().stream().allMatch(tenure -> tenure.version() == null)) {
      return;
    }
    long silentMillis = around.clock().millis() - marketArrivalMillis;
    boolean retiring = governor.liveVersion() == null;
    if (silentMillis > config.staleAfter().toMillis() && !clock.closed && !retiring) {
      alerts.raise(
          AlertKind.FEED_STALE,
          "",
          "No market event has arrived for " + silentMillis / 1000 + " s, so advice is withdrawn");
    }
    Accounting books = accounting();
    gauges.show(
        resolving.score(),
        books.spendToday(),
        clock.closed ? 0 : silentMillis,
        clock.frontierNanos == 0 ? 0 : clock.latestMarketNanos - clock.frontierNanos);
    if (governor.pending() != null || !mayGoOn.getAsBoolean() || !tariffs.ready()) {
      return;
    }
    long limitNanos = watermarkNanos - config.grace().toNanos();
    boolean drained = limitNanos <= clock.frontierNanos || drain(books, limitNanos, mayGoOn);
    if (drained && watermarkNanos == clock.latestMarketNanos && silentMillis >= QUIET_MILLIS) {
      if (clock.unwritten) {
        writeAhead(books);
      }
      if (retiring) {
        wipe(books);
      }
    }
  }

  /** Says whether it got as far as events allow. */
  private boolean drain(Accounting books, long limitNanos, BooleanSupplier mayGoOn) {
    long fromNanos = clock.frontierNanos;
    FeedGapDetector ahead =
        new FeedGapDetector(waiting, limitNanos, clock.latestMarketNanos, config.maxGap());
    AtomicBoolean fed = new AtomicBoolean();
    AtomicBoolean inSilence = new AtomicBoolean();
    boolean all =
        waiting.visit(
            fromNanos,
            limitNanos,
            true,
            next -> {
              clock.frontierNanos = next.atNanos();
              if (!mayGoOn.getAsBoolean() || !resolving.checkUpTo(next.atNanos())) {
                return false;
              }
              inSilence.set(!books.accept(next, ahead, resolving::accept));
              fed.compareAndSet(false, !inSilence.get());
              return !inSilence.get();
            });
    if (all) {
      clock.frontierNanos = limitNanos;
    }
    if (fed.get() || clock.frontierNanos > fromNanos || governor.pending() != null) {
      resolving.save();
      publish(books, clock.frontierNanos);
      governor.passed(books.nowNanos());
    }
    return all || inSilence.get();
  }

  private void writeAhead(Accounting books) {
    List<BufferedEvent> rest = new ArrayList<>();
    waiting.visit(clock.frontierNanos, clock.latestMarketNanos + 1, false, rest::add);
    books.writeAhead(
        rest,
        new FeedGapDetector(waiting, Long.MAX_VALUE, clock.latestMarketNanos, config.maxGap()));
    clock.unwritten = false;
    publish(books, clock.latestMarketNanos);
  }

  private void publish(Accounting books, long tsNanos) {
    books.save();
    clock.save(shelf);
    outputs.status(book, books.status(tsNanos, resolving.score()));
  }

  /** Only the frontier is kept, so that if the book comes back no time is paid twice. */
  private void wipe(Accounting books) {
    waiting.visit(0, Long.MAX_VALUE, true, dropped -> true);
    books.forget();
    accounting = null;
    fills.forget();
    makers.forget();
    alerts.clearAll();
    clock.frontierNanos = clock.latestMarketNanos + 1;
    clock.save(shelf);
    governor.passed(Long.MAX_VALUE);
    tariffs.close();
    gauges.hide();
    outputs.status(book, null);
  }

  private Accounting accounting() {
    if (accounting == null) {
      accounting = new Accounting(book, shelf, config, tariffs, alerts, outputs::accrual);
    }
    return accounting;
  }

  @Override
  public void close() {
    resolving.cancel();
    tariffs.close();
    gauges.close();
  }
}
