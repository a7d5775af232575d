package rebateadvisor.app.eventtime;

import java.util.List;
import java.util.OptionalLong;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.alert.Alert;
import rebateadvisor.app.alert.AlertKind;
import rebateadvisor.app.alert.Alerts;
import rebateadvisor.app.alert.topic.AlertTopic;
import rebateadvisor.app.input.EventOrigin;
import rebateadvisor.app.input.InputValidator;
import rebateadvisor.app.input.PackedEvent;
import rebateadvisor.app.input.ordering.BufferedEvent;
import rebateadvisor.app.input.ordering.EventBuffer;
import rebateadvisor.app.input.ordering.WatermarkReport;
import rebateadvisor.app.models.ListingBatch;
import rebateadvisor.app.models.ModelChange;
import rebateadvisor.app.models.ModelCommand;
import rebateadvisor.app.models.ModelEntry;
import rebateadvisor.app.models.catalog.Join;
import rebateadvisor.app.models.catalog.Routes;
import rebateadvisor.app.models.topic.ModelTopics;
import rebateadvisor.app.state.BookStore;
import rebateadvisor.precompute.events.Timestamps;
import rebateadvisor.solver.market.Event;

/**
 * Runs one book in event time. Its {@link Sequencer} puts the events in order, its {@link
 * LiveLedger} pays for them, and its {@link ModelController} decides by which model. The ledger
 * stream's processor calls it, on the stream thread that runs the book.
 */
public final class BookEngine implements AutoCloseable {
  /** After this long without a market event, accruals are written ahead of the frontier. */
  private static final long QUIET_MILLIS = 5_000;

  private final String book;
  private final BookStore store;
  private final BookContext context;
  private final BookClock clock;
  private final Alerts alerts;
  private final RereadOffsets reread;
  private final EventGate gate;
  private final Sequencer sequencer;
  private final LiveLedger ledger;
  private final ModelController models;
  private final BookGauges gauges;
  private long marketArrivalMillis;

  /** How long the latest market event waited in Kafka; 0 once the ledger has had all. */
  private long marketDelayMillis;

  /** Null after a change, until next needed. */
  private @Nullable Routes ownRoutes;

  public BookEngine(
      String book,
      BookStore store,
      EventBuffer buffered,
      BookOutputs outputs,
      BookContext context) {
    this.book = book;
    this.store = store;
    this.context = context;

    clock = BookClock.from(store);
    Consumer<Alert> raised =
        alert -> {
          context.metrics().count(alert);
          outputs.write(AlertTopic.ALERTS, alert);
        };
    alerts = new Alerts(book, store, context.clock(), raised);
    LiveBook live = new LiveBook(book, store, alerts, outputs, context);
    reread = new RereadOffsets(store);
    Consumer<ModelEntry> log =
        entry -> {
          ownRoutes = null;
          context.metrics().count(entry);
          outputs.write(ModelTopics.MODELS, entry);
        };
    models = new ModelController(live, log);
    ledger = new LiveLedger(live, models, clock.frontierNanos);
    Predicate<BufferedEvent> counts =
        each -> ledger.concerns(each) || models.listings.awaits(each.event());
    sequencer = new Sequencer(book, clock, buffered, counts, context.config());
    sequencer.open(left -> models.listings.restore(left.atNanos(), left.event()));
    gate = new EventGate(live, ledger);
    gauges = context.metrics().gauges(book, alerts, context.config().ledger());
    marketArrivalMillis = context.clock().millis();
  }

  /** Takes an event from a router, whose record has the Kafka timestamp {@code sentMillis}. */
  public void buffer(PackedEvent packed, long sentMillis, @Nullable EventOrigin origin) {
    if (origin == null || !reread.cover(packed.event(), origin)) {
      take(packed, sentMillis);
    }
  }

  /**
   * Takes an event that was sent to every book, if it is this one's, and says whether it is. The
   * book goes by its own symbols, as the instance's routes follow them a moment later.
   */
  public boolean claim(PackedEvent packed, long sentMillis) {
    Event event = packed.event();
    if (ownRoutes == null) {
      ownRoutes = models.listings.ownRoutes();
    }
    boolean own =
        event instanceof Event.CancelAll cancel
            ? cancel.book() == null || cancel.book().equals(book)
            : !InputValidator.route(ownRoutes, event).books().isEmpty()
                && event.tsNanos()
                    >= context.routes().joins().leftNanos(book, Join.symbolOf(event));
    if (own) {
      take(packed, sentMillis);
    }
    return own;
  }

  private void take(PackedEvent packed, long sentMillis) {
    ledger.arrived(packed.event(), clock);
    if (packed.event().showsMarket()) {
      marketArrivalMillis = context.clock().millis();
      marketDelayMillis = Math.max(0, marketArrivalMillis - sentMillis);
      alerts.clear(AlertKind.FEED_STALE, "");
    }
    for (PackedEvent passed : gate.pass(packed, sentMillis, clock.frontierNanos)) {
      Event event = passed.event();
      ledger.admitted(event, clock.frontierNanos);
      OptionalLong atNanos =
          event instanceof Event.Listing listing
              ? models.listings.arrive(listing, sentMillis, clock.frontierNanos)
              : OptionalLong.of(Math.max(event.tsNanos(), clock.frontierNanos));
      atNanos.ifPresent(nanos -> sequencer.add(nanos, passed));
    }
  }

  public void handleCommand(ModelCommand command) {
    models.commands.handle(command, clock.unseenNanos());
  }

  public void follow(WatermarkReport report) {
    sequencer.follow(report);
  }

  /**
   * Does what can be done now, for as long as {@code mayGoOn} allows, and says whether it is in the
   * middle of something. If not, it need be called only now and then: each call saves the book.
   */
  public boolean work(BooleanSupplier mayGoOn) {
    alerts.clearExpired();
    gate.announceIfFull();
    ledger.announceInput();
    List<Event.Listing> listedMeanwhile = models.scheduled.listedMeanwhile();
    models.recalibration.poll(clock.frontierNanos, clock.unseenNanos());
    if (models.lifecycle.pending() == null) {
      listedMeanwhile.forEach(listing -> take(PackedEvent.of(listing), context.clock().millis()));
    }
    ModelChange pending = models.lifecycle.pending();
    if (!models.hasPeriodToPay()) {
      return pending != null;
    }
    long silentMillis = context.clock().millis() - marketArrivalMillis;
    showHealth(silentMillis);
    models.listings.announce();
    if (clock.unwritten && ledger.reopenWrittenAhead()) {
      clock.save(store);
    }
    if (pending != null) {
      ledger.explainWait("the solve of model " + pending.version());
      return true;
    }
    if (!mayGoOn.getAsBoolean()) {
      return true;
    }
    if (!hasSchedules()) {
      ledger.explainWait("its tables, which are being built or cannot be");
      return true;
    }
    ListingBatch batch = models.listings.next(clock.frontierNanos);
    long changeNanos = models.scheduled.fromNanos();
    batch = batch != null && batch.fromNanos() < changeNanos ? batch : null;
    if (batch == null && Math.max(clock.latestMarketNanos, clock.frontierNanos) >= changeNanos) {
      models.scheduled.begin();
      return true;
    }
    if (!sequencer.handOut(batch == null ? changeNanos : batch.fromNanos(), new Run(mayGoOn))) {
      return true;
    }
    if (batch != null && !models.serve(batch, sequencer)) {
      ledger.explainWait("a model with its listed series and without its expired ones");
      return true;
    }
    if (sequencer.watermark.marketNanos() < clock.latestMarketNanos) {
      String partition = sequencer.watermark.heldBy();
      ledger.explainWait(
          partition == null
              ? "every input partition to report"
              : "input partition "
                  + partition
                  + ", which has unread records, an open transaction, or events stamped before the"
                  + " rest");
    } else if (silentMillis < QUIET_MILLIS) {
      ledger.explainWait(
          "a market event stamped after "
              + Timestamps.format(clock.latestMarketNanos)
              + ", as those that arrive are late");
    } else {
      ledger.stopWaiting();
      marketDelayMillis = 0;
      if (clock.unwritten && clock.latestMarketNanos < changeNanos) {
        ledger.writeAhead(sequencer.rest(), sequencer.gapsBefore(Long.MAX_VALUE));
        clock.unwritten = false;
        publish(Math.max(clock.frontierNanos, clock.latestMarketNanos));
      }
      if (models.lifecycle.liveVersion() == null) {
        wipe();
      }
    }
    return false;
  }

  /** Whether the instance's routes have every symbol of the live model. */
  public boolean isRouted() {
    String live = models.lifecycle.liveVersion();
    return live == null
        || Routes.symbols(models.lifecycle.model(live).book()).stream()
            .allMatch(symbol -> context.routes().bookOf(symbol) != null);
  }

  /** Asks for the schedules that are missing, and says whether all are here. */
  boolean hasSchedules() {
    return ledger.ready();
  }

  /** Whether some event up to the latest market event is in no accrual yet. */
  boolean hasUnwritten() {
    return clock.unwritten;
  }

  private void showHealth(long silentMillis) {
    if (silentMillis > context.config().staleAfter().toMillis()
        && !clock.closed
        && models.lifecycle.liveVersion() != null) {
      alerts.raise(
          AlertKind.FEED_STALE,
          "",
          "No market event has arrived for " + silentMillis / 1000 + " s, so advice is withdrawn");
    }
    gauges.show(
        models.recalibration.score(),
        ledger.spendToday(),
        clock.closed ? 0 : silentMillis,
        clock.frontierNanos == 0
            ? 0
            : Math.max(0, clock.latestMarketNanos - clock.frontierNanos)
                + TimeUnit.MILLISECONDS.toNanos(marketDelayMillis));
  }

  private void publish(long tsNanos) {
    clock.save(store);
    ledger.publish(tsNanos);
  }

  private void wipe() {
    sequencer.forget();
    clock.save(store);
    ledger.forget();
    gate.forget();
    models.listings.forget();
    store.remove(RereadOffsets.STORED);
    alerts.clearAll();
    models.lifecycle.passed(Long.MAX_VALUE);
    gauges.hide();
  }

  @Override
  public void close() {
    models.close();

    gauges.close();
  }

  /** Passes the sequencer's events to the ledger and to drift. */
  private final class Run implements Sequencer.Receiver {
    private final BooleanSupplier mayGoOn;

    Run(BooleanSupplier mayGoOn) {
      this.mayGoOn = mayGoOn;
    }

    @Override
    public boolean isReadyFor(long atNanos) {
      return mayGoOn.getAsBoolean() && models.recalibration.checkUpTo(atNanos);
    }

    @Override
    public long lastMarketNanos() {
      return ledger.lastMarketNanos();
    }

    @Override
    public void observe(Event event) {
      models.recalibration.accept(event);
    }

    @Override
    public void accept(BufferedEvent next, long nextMarketNanos) {
      ledger.accept(next, nextMarketNanos, this::observe);
    }

    @Override
    public void endRun(boolean fed, boolean moved) {
      if (fed || models.lifecycle.pending() != null) {
        models.recalibration.save();
        models.lifecycle.passed(ledger.save());
      }
      if (fed || moved) {
        publish(clock.frontierNanos);
      }
    }
  }
}
