package rebateadvisor.app.books;

import java.util.function.BooleanSupplier;
import rebateadvisor.app.alert.Alerts;
import rebateadvisor.app.models.Governor;
import rebateadvisor.app.models.Request;
import rebateadvisor.app.models.Resolving;
import rebateadvisor.app.order.WaitingEvents;
import rebateadvisor.app.store.Shelf;
import rebateadvisor.solver.market.Event;

/**
 * Feeds one book's events to its rules in event-time order. The <i>frontier</i> is the time up to
 * which they have been fed: the watermark or the book's latest market event, whichever is earlier,
 * less the grace period. For one thread.
 */
public final class BookRun implements AutoCloseable {
  private static final String SHELF_NAME = "clock";

  private record Stored(long frontierNanos, long latestMarketNanos) {}

  private final Shelf shelf;
  private final WaitingEvents waiting;
  private final Surroundings around;
  private final Alerts alerts;
  private final Governor governor;
  private final Resolving resolving;
  private final Runnable unwatch;
  private long frontierNanos;
  private long latestMarketNanos;
  private long watermarkNanos;

  public BookRun(
      String book, Shelf shelf, WaitingEvents waiting, Outputs outputs, Surroundings around) {
    this.shelf = shelf;
    this.waiting = waiting;
    this.around = around;
    Outputs counted = around.metrics().counting(outputs);
    alerts = new Alerts(book, shelf, around.clock(), counted::alert);
    governor =
        new Governor(
            book,
            around.config().models().modeOf(book),
            shelf,
            alerts,
            around.clock(),
            counted::model);
    resolving =
        new Resolving(governor, shelf, alerts, around.trial(), around.pool(), around.config());
    Stored stored = shelf.getJson(SHELF_NAME, Stored.class).orElse(new Stored(0, 0));
    frontierNanos = stored.frontierNanos;
    latestMarketNanos = stored.latestMarketNanos;
    unwatch =
        around
            .metrics()
            .watch(
                "rebate.drift.score",
                "The strongest drift statistic as a share of its threshold",
                book,
                resolving::score);
  }

  public void take(Event event, byte[] json) {
    if (event.tsNanos() < frontierNanos) {
      around.metrics().late();
      return;
    }
    waiting.add(event.tsNanos(), json);
    if (!(event instanceof Event.OfMaker) && event.tsNanos() > latestMarketNanos) {
      latestMarketNanos = event.tsNanos();
      save();
    }
  }

  public void obey(Request command) {
    governor.obey(command, latestMarketNanos + 1);
  }

  /** Says that input is complete up to this event time. */
  public void completeUpTo(long tsNanos) {
    // Not kept beyond the book's own events: those that come later may still be out of order.
    watermarkNanos = Math.max(watermarkNanos, Math.min(tsNanos, latestMarketNanos));
  }

  /** Does what can be done now, for as long as {@code mayGoOn} allows. */
  public void work(BooleanSupplier mayGoOn) {
    alerts.clearExpired();
    resolving.poll(frontierNanos, latestMarketNanos + 1);
    long limitNanos = watermarkNanos - around.config().grace().toNanos();
    if (limitNanos <= frontierNanos
        || governor.pending() != null
        || governor.tenures().isEmpty()
        || !mayGoOn.getAsBoolean()) {
      return;
    }
    if (waiting.offer(frontierNanos, limitNanos, event -> feed(event, mayGoOn))) {
      frontierNanos = limitNanos;
    }
    governor.passed(frontierNanos);
    resolving.save();
    save();
  }

  private boolean feed(Event event, BooleanSupplier mayGoOn) {
    frontierNanos = event.tsNanos();
    if (!mayGoOn.getAsBoolean() || !resolving.checkUpTo(event.tsNanos())) {
      return false;
    }
    resolving.accept(event);
    return true;
  }

  private void save() {
    shelf.putJson(SHELF_NAME, new Stored(frontierNanos, latestMarketNanos));
  }

  @Override
  public void close() {
    resolving.cancel();
    unwatch.run();
  }
}
