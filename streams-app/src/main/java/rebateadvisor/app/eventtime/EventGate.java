package rebateadvisor.app.eventtime;

import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import rebateadvisor.app.alert.AlertKind;
import rebateadvisor.app.alert.Alerts;
import rebateadvisor.app.config.ServiceConfig;
import rebateadvisor.app.input.EarlyStamps;
import rebateadvisor.app.input.PackedEvent;
import rebateadvisor.app.state.BookStore;
import rebateadvisor.app.state.StoredJson;
import rebateadvisor.precompute.events.Timestamps;
import rebateadvisor.solver.market.Event;

/**
 * Decides which of a book's arriving events reach its ledger. It stops those of a maker with no
 * place, a market event stamped in the future, a repeated fill, and a late event that sets nothing.
 */
final class EventGate {
  private static final Logger LOG = LoggerFactory.getLogger(EventGate.class);
  private static final StoredJson<EarlyStamps.MarketClock> STORED_LEADS =
      StoredJson.of("leads", EarlyStamps.MarketClock.class);

  private final BookStore store;
  private final Alerts alerts;
  private final BookMetrics metrics;
  private final AdmittedMakers makers;
  private final SeenFills fills;
  private final String book;
  private final ServiceConfig config;
  private EarlyStamps stamps;

  EventGate(String book, BookStore store, Alerts alerts, BookOutputs outputs, BookContext context) {
    this.store = store;
    this.alerts = alerts;
    metrics = context.metrics();
    makers = new AdmittedMakers(book, store, alerts, outputs, context.config().maxMakersPerBook());
    fills = new SeenFills(store);
    this.book = book;
    config = context.config();
    stamps =
        new EarlyStamps(config, store.read(STORED_LEADS).orElse(EarlyStamps.MarketClock.PUNCTUAL));
  }

  /** The event as the ledger should have it, or null if it should not. */
  @Nullable PackedEvent pass(PackedEvent packed, long sentMillis, long frontierNanos) {
    if (packed.event() instanceof Event.OfMaker own && !makers.admit(own.maker())) {
      return null;
    }
    EarlyStamps.MarketClock before = stamps.clock();
    PackedEvent mended = stamps.mend(packed, sentMillis);
    if (!stamps.clock().equals(before)) {
      store.write(STORED_LEADS, stamps.clock());
    }
    if (mended == null || mended.event().tsNanos() != packed.event().tsNanos()) {
      reportEarly(packed.event(), sentMillis);
    }
    return mended != null && counts(mended.event(), frontierNanos) ? mended : null;
  }

  private boolean counts(Event event, long frontierNanos) {
    if (event.tsNanos() < frontierNanos) {
      metrics.late();
      // Time already paid stays paid, but a late quote, status or position still holds from here
      // on.
      return event instanceof Event.TwoSided
          || event instanceof Event.Status
          || event instanceof Event.Position;
    }
    return !(event instanceof Event.Fill fill && fills.repeats(fill, frontierNanos));
  }

  void announceIfFull() {
    makers.announce();
  }

  void forget() {
    fills.forget();
    makers.forget();
    stamps = new EarlyStamps(config, EarlyStamps.MarketClock.PUNCTUAL);
    store.remove(STORED_LEADS);
  }

  private void reportEarly(Event event, long sentMillis) {
    String subject = event instanceof Event.OfMaker own ? own.maker() : "";
    if (!alerts.stands(AlertKind.STAMPED_AHEAD, subject)) {
      String message =
          "An event of %s is stamped %s, %s s after it was sent, so it %s"
              .formatted(
                  subject.isEmpty() ? "the market" : subject,
                  Timestamps.format(event.tsNanos()),
                  stamps.leadSeconds(event, sentMillis),
                  subject.isEmpty() ? "is left out" : "counts from when it was sent");
      LOG.warn("Book {}: {}", book, message);
      alerts.announce(AlertKind.STAMPED_AHEAD, subject, message);
    }
  }
}
