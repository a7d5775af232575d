package rebateadvisor.app.eventtime;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import rebateadvisor.app.alert.AlertKind;
import rebateadvisor.app.alert.Alerts;
import rebateadvisor.app.config.ServiceConfig;
import rebateadvisor.app.input.MakerAdmission;
import rebateadvisor.app.input.PackedEvent;
import rebateadvisor.app.input.SeenFills;
import rebateadvisor.app.ledger.topic.LedgerTopics;
import rebateadvisor.app.state.StoredJson;
import rebateadvisor.precompute.events.Timestamps;
import rebateadvisor.precompute.feed.EventAdmission;
import rebateadvisor.precompute.feed.EventAdmission.MarketClock;
import rebateadvisor.precompute.feed.RecentFillIds;
import rebateadvisor.solver.market.Event;

/**
 * Runs {@link EventAdmission} for one book's live ledger. It gives out the book's places for
 * makers, stores what the rules remember, raises their alerts, and stops a late event that sets
 * nothing.
 */
final class EventGate implements EventAdmission.Keeper {
  private static final Logger LOG = LoggerFactory.getLogger(EventGate.class);
  private static final StoredJson<MarketClock> STORED_LEADS =
      StoredJson.of("leads", MarketClock.class);
  private static final StoredJson<String[]> STORED_MAKERS = StoredJson.of("makers", String[].class);

  /** Any more at one time share an alert, or the alerts would grow as the makers must not. */
  private static final int MAX_NAMED_IN_ALERTS = 20;

  private final LiveBook book;
  private final LiveLedger ledger;
  private final Alerts alerts;
  private final int maxMakers;
  private final Set<String> makers = new LinkedHashSet<>();
  private final MakerAdmission places;
  private final RecentFillIds fills;
  private EventAdmission admission;
  private boolean announced;

  EventGate(LiveBook book, LiveLedger ledger) {
    this.book = book;
    this.ledger = ledger;
    alerts = book.alerts();
    maxMakers = book.context().config().maxMakersPerBook();
    book.store().read(STORED_MAKERS).ifPresent(stored -> Collections.addAll(makers, stored));
    places = new MakerAdmission(book.name(), makers);
    fills = SeenFills.open(book.store(), forgotten -> {});
    admission = storedAdmission();
  }

  /** The event as the ledger should have it. */
  List<PackedEvent> pass(PackedEvent packed, long sentMillis, long frontierNanos) {
    MarketClock before = admission.clock();
    List<PackedEvent> passed = new ArrayList<>();
    for (Event event : admission.admit(packed.event(), sentMillis, frontierNanos)) {
      Event counted = event.tsNanos() < frontierNanos ? late(event, frontierNanos) : event;
      if (counted != null) {
        passed.add(packed.as(counted));
      }
    }
    if (!admission.clock().equals(before)) {
      book.store().write(STORED_LEADS, admission.clock());
    }
    return passed;
  }

  /** Time already paid stays paid, but what a late event sets still holds from here on. */
  private @Nullable Event late(Event event, long frontierNanos) {
    book.context().metrics().late();
    tied(event.tsNanos(), frontierNanos);
    if (event instanceof Event.Position old && old.clearing()) {
      // The ledger has taken fills since, which the position must be brought forward over.
      double since = fills.bought(old.maker(), old.symbol(), old.tsNanos(), frontierNanos);
      return new Event.Position(
          old.tsNanos(), old.maker(), old.symbol(), old.quantity() + since, true);
    }
    return event instanceof Event.TwoSided
            || event instanceof Event.Status
            || event instanceof Event.Listing
            || event instanceof Event.OfMaker
        ? event
        : null;
  }

  @Override
  public boolean hasPlace(Event.OfMaker event) {
    String maker = event.maker();
    if (event instanceof Event.CancelAll) {
      // It takes no place, but may have overtaken the first quote of a maker who will.
      return places.admits(maker, maxMakers);
    }
    if (places.admits(maker, maxMakers)) {
      if (makers.add(maker)) {
        book.store().write(STORED_MAKERS, makers.toArray(String[]::new));
        announceIfFull();
      }
      return true;
    }
    if (!alerts.stands(AlertKind.TOO_MANY_MAKERS, maker)) {
      boolean named = alerts.count(AlertKind.TOO_MANY_MAKERS) < MAX_NAMED_IN_ALERTS;
      if (named || !alerts.stands(AlertKind.TOO_MANY_MAKERS, "")) {
        alerts.announce(
            AlertKind.TOO_MANY_MAKERS,
            named ? maker : "",
            "Nothing accrues to %s, as the book already has the %s makers that max_makers_per_book allows"
                .formatted(named ? maker : maker + " and any further new makers", maxMakers));
      }
    }
    return false;
  }

  /** Tells advice, once, that the book is full. */
  void announceIfFull() {
    if (!announced && places.isFull(maxMakers)) {
      book.outputs().write(LedgerTopics.ADMISSIONS, places);
      announced = true;
    }
  }

  void forget() {
    fills.clear();
    book.outputs().delete(LedgerTopics.ADMISSIONS, MakerAdmission.key(book.name()));
    announced = false;
    makers.clear();
    book.store().remove(STORED_MAKERS);
    book.store().remove(STORED_LEADS);
    admission = storedAdmission();
  }

  private EventAdmission storedAdmission() {
    MarketClock clock = book.store().read(STORED_LEADS).orElse(MarketClock.PUNCTUAL);
    ServiceConfig config = book.context().config();
    return new EventAdmission(config.grace(), config.maxClockSkew(), this, fills, clock);
  }

  @Override
  public void early(Event event, long leadSeconds) {
    String subject = event instanceof Event.OfMaker own ? own.maker() : "";
    if (!alerts.stands(AlertKind.STAMPED_AHEAD, subject)) {
      String who = subject.isEmpty() ? "the market" : subject;
      String fate = subject.isEmpty() ? "is left out" : "counts from when it was sent";
      String message =
          "An event of %s is stamped %s, %s s after it was sent, so it %s"
              .formatted(who, Timestamps.format(event.tsNanos()), leadSeconds, fate);
      LOG.warn("Book {}: {}", book.name(), message);
      alerts.announce(AlertKind.STAMPED_AHEAD, subject, message);
    }
  }

  @Override
  public void tied(long fromNanos, long toNanos) {
    ledger.tied(fromNanos, toNanos);
  }

  @Override
  public void reusedId(Event.Fill fill, String message) {
    if (!alerts.stands(AlertKind.FILL_ID_REUSED, fill.maker())) {
      alerts.announce(AlertKind.FILL_ID_REUSED, fill.maker(), message);
    }
  }
}
