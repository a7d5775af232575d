package rebateadvisor.app.eventtime;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.util.Map;
import rebateadvisor.app.alert.AlertKind;
import rebateadvisor.app.alert.Alerts;
import rebateadvisor.app.input.EarlyStamps;
import rebateadvisor.app.state.BookStore;
import rebateadvisor.app.state.StoredJson;
import rebateadvisor.precompute.events.Timestamps;
import rebateadvisor.solver.market.Event;

/**
 * Decides which of a book's arriving events reach its ledger. It stops those of a maker with no
 * place, a stray stamp in the future, a repeated fill, and a late event that sets nothing.
 */
final class EventGate {
  private static final StoredJson<Leads> STORED_LEADS = StoredJson.of("leads", Leads.class);

  private record Leads(@JsonProperty("by_source") Map<String, EarlyStamps.History> bySource) {}

  private final BookStore store;
  private final Alerts alerts;
  private final BookMetrics metrics;
  private final AdmittedMakers makers;
  private final SeenFills fills;
  private final EarlyStamps stamps;

  EventGate(String book, BookStore store, Alerts alerts, BookOutputs outputs, BookContext context) {
    this.store = store;
    this.alerts = alerts;
    metrics = context.metrics();
    makers = new AdmittedMakers(book, store, alerts, outputs, context.config().maxMakersPerBook());
    fills = new SeenFills(store);
    stamps =
        new EarlyStamps(
            context.config().grace(),
            store.read(STORED_LEADS).map(Leads::bySource).orElse(Map.of()),
            this::saveLeads);
  }

  boolean passes(Event event, long sentMillis, long frontierNanos) {
    if (event instanceof Event.OfMaker own && !makers.admit(own.maker())) {
      return false;
    }
    if (stamps.refuses(event, sentMillis)) {
      reportEarly(event, sentMillis);
      return false;
    }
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
    stamps.forget();
    store.remove(STORED_LEADS);
  }

  private void reportEarly(Event event, long sentMillis) {
    String subject = event instanceof Event.OfMaker own ? own.maker() : "";
    if (!alerts.stands(AlertKind.STAMPED_AHEAD, subject)) {
      alerts.announce(
          AlertKind.STAMPED_AHEAD,
          subject,
          "An event of %s is left out: it is stamped %s, %s s after it was sent, unlike those before it"
              .formatted(
                  subject.isEmpty() ? "the market" : subject,
                  Timestamps.format(event.tsNanos()),
                  EarlyStamps.leadSeconds(event, sentMillis)));
    }
  }

  private void saveLeads() {
    store.write(STORED_LEADS, new Leads(stamps.bySource()));
  }
}
