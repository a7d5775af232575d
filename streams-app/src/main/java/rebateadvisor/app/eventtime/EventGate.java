package rebateadvisor.app.eventtime;

import java.util.List;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import rebateadvisor.app.alert.AlertKind;
import rebateadvisor.app.alert.Alerts;
import rebateadvisor.app.config.ServiceConfig;
import rebateadvisor.app.input.EventAdmission;
import rebateadvisor.app.input.PackedEvent;
import rebateadvisor.app.input.SeenFills;
import rebateadvisor.app.state.BookStore;
import rebateadvisor.app.state.StoredJson;
import rebateadvisor.precompute.events.Timestamps;
import rebateadvisor.precompute.feed.RecentFillIds;
import rebateadvisor.solver.market.Event;

/**
 * Decides which of a book's arriving events reach its ledger. It stops those of a maker with no
 * place, a market event stamped in the future, a repeated fill, and a late event that sets nothing.
 */
final class EventGate {
  private static final Logger LOG = LoggerFactory.getLogger(EventGate.class);
  private static final StoredJson<EventAdmission.MarketClock> STORED_LEADS =
      StoredJson.of("leads", EventAdmission.MarketClock.class);

  private final BookStore store;
  private final Alerts alerts;
  private final BookMetrics metrics;
  private final AdmittedMakers makers;
  private final RecentFillIds fills;
  private final String book;
  private final ServiceConfig config;
  private EventAdmission stamps;

  EventGate(String book, BookStore store, Alerts alerts, BookOutputs outputs, BookContext context) {
    this.store = store;
    this.alerts = alerts;
    metrics = context.metrics();
    makers = new AdmittedMakers(book, store, alerts, outputs, context.config().maxMakersPerBook());
    fills = SeenFills.open(store, forgotten -> {});
    this.book = book;
    config = context.config();
    stamps =
        new EventAdmission(
            config, store.read(STORED_LEADS).orElse(EventAdmission.MarketClock.PUNCTUAL));
  }

  /**
   * The event as the ledger should have it: none if it should not, and two for a bust of both sides
   * of a trade.
   */
  List<PackedEvent> pass(PackedEvent packed, long sentMillis, long frontierNanos) {
    if (packed.event() instanceof Event.OfMaker own
        && !(own instanceof Event.CancelAll
            ? makers.has(own.maker())
            : makers.admit(own.maker()))) {
      return List.of();
    }
    EventAdmission.MarketClock before = stamps.clock();
    PackedEvent mended = stamps.mend(packed, sentMillis);
    if (!stamps.clock().equals(before)) {
      store.write(STORED_LEADS, stamps.clock());
    }
    if (mended == null || mended.event().tsNanos() != packed.event().tsNanos()) {
      reportEarly(packed.event(), sentMillis);
    }
    return mended == null ? List.of() : counted(mended, frontierNanos);
  }

  /** Time already paid stays paid, but what a late event sets still holds from here on. */
  private List<PackedEvent> counted(PackedEvent packed, long frontierNanos) {
    Event event = packed.event();
    boolean late = event.tsNanos() < frontierNanos;
    if (late) {
      metrics.late();
    }
    if (event instanceof Event.Fill fill) {
      return Stream.ofNullable(fills.admit(fill, frontierNanos))
          .map(counted -> counted.equals(fill) ? packed : PackedEvent.of(counted))
          .toList();
    }
    if (event instanceof Event.Bust bust) {
      return fills.lookUp(bust, frontierNanos).stream().map(PackedEvent::of).toList();
    }
    if (late && event instanceof Event.Position old && old.clearing()) {
      // The ledger has taken fills since, which the position must be brought forward over.
      double since = fills.bought(old.maker(), old.symbol(), old.tsNanos(), frontierNanos);
      return List.of(
          PackedEvent.of(
              new Event.Position(
                  old.tsNanos(), old.maker(), old.symbol(), old.quantity() + since, true)));
    }
    return !late
            || event instanceof Event.TwoSided
            || event instanceof Event.Status
            || event instanceof Event.Listing
            || event instanceof Event.OfMaker
        ? List.of(packed)
        : List.of();
  }

  void announceIfFull() {
    makers.announce();
  }

  void forget() {
    fills.clear();
    makers.forget();
    stamps = new EventAdmission(config, EventAdmission.MarketClock.PUNCTUAL);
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
