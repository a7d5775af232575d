package rebateadvisor.app.eventtime;

import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.Set;
import rebateadvisor.app.alert.AlertKind;
import rebateadvisor.app.alert.Alerts;
import rebateadvisor.app.input.MakerAdmission;
import rebateadvisor.app.state.BookStore;
import rebateadvisor.app.state.StoredJson;

/**
 * Decides and keeps one book's {@link MakerAdmission}, and raises the alert for a maker left out.
 */
final class AdmittedMakers {
  private static final StoredJson<String[]> STORED = StoredJson.of("makers", String[].class);

  /** Any more at one time share an alert, or the alerts would grow as the makers must not. */
  private static final int MAX_NAMED_IN_ALERTS = 20;

  private final BookStore store;
  private final Alerts alerts;
  private final BookOutputs outputs;
  private final int limit;
  private final Set<String> names = new LinkedHashSet<>();
  private final MakerAdmission admission;
  private boolean announced;

  AdmittedMakers(String book, BookStore store, Alerts alerts, BookOutputs outputs, int limit) {
    admission = new MakerAdmission(book, names);
    this.outputs = outputs;
    this.store = store;
    this.alerts = alerts;
    this.limit = limit;
    store.read(STORED).ifPresent(stored -> Collections.addAll(names, stored));
  }

  boolean has(String maker) {
    return names.contains(maker);
  }

  /** Gives the maker a place if she needs one, or else raises an alert and says no. */
  boolean admit(String maker) {
    if (admission.admits(maker, limit)) {
      if (names.add(maker)) {
        store.write(STORED, names.toArray(String[]::new));
        announce();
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
                .formatted(named ? maker : maker + " and any further new makers", limit));
      }
    }
    return false;
  }

  /** Tells advice, once, that the book is full. */
  void announce() {
    if (!announced && admission.isFull(limit)) {
      outputs.admission(admission.book(), admission);
      announced = true;
    }
  }

  void forget() {
    outputs.admission(admission.book(), null);
    announced = false;
    names.clear();
    store.remove(STORED);
  }
}
