package rebateadvisor.app.service;

import java.time.Duration;
import java.time.InstantSource;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import rebateadvisor.app.alert.AlertKind;
import rebateadvisor.app.input.MarketArrivals;
import rebateadvisor.app.ledger.LedgerStatus;
import rebateadvisor.precompute.events.Timestamps;

/**
 * Raises {@code ledger_stalled} when a book's events arrive and its ledger does not advance. It
 * compares what the advice stream has seen with what the ledger has committed, so it needs nothing
 * of the ledger to work. The service's timer calls it, once a second.
 */
final class LedgerWatch {
  private static final Logger LOG = LoggerFactory.getLogger(LedgerWatch.class);
  private static final String WHOLE_STREAM = "";
  private static final long NEVER = Long.MAX_VALUE;

  /** Where a book's ledger stands, and since when an event has had no answer from it. */
  private static final class Watched {
    long ledgerNanos;
    long answeredArrivalMillis;
    long owedSinceMillis = NEVER;
  }

  private final MarketArrivals arrivals;
  private final Function<String, Optional<LedgerStatus>> statuses;
  private final BooleanSupplier ownStreamIsDown;
  private final Supplier<Optional<String>> diagnosis;
  private final InstanceAlerts alerts;
  private final long stallMillis;
  private final InstantSource clock;
  private final Map<String, Watched> watched = new HashMap<>();
  private final Set<String> raised = new HashSet<>();
  private long downSinceMillis = NEVER;

  /**
   * @param diagnosis what is wrong with Kafka or the ledger stream as a whole, if anything; slow
   */
  LedgerWatch(
      MarketArrivals arrivals,
      Function<String, Optional<LedgerStatus>> statuses,
      BooleanSupplier ownStreamIsDown,
      Supplier<Optional<String>> diagnosis,
      InstanceAlerts alerts,
      Duration stallAfter,
      InstantSource clock) {
    this.arrivals = arrivals;
    this.statuses = statuses;
    this.ownStreamIsDown = ownStreamIsDown;
    this.diagnosis = diagnosis;
    this.alerts = alerts;
    stallMillis = stallAfter.toMillis();
    this.clock = clock;
  }

  void check() {
    long nowMillis = clock.millis();
    Set<String> stalled = new HashSet<>();
    watched.keySet().retainAll(arrivals.byBook().keySet());
    for (Map.Entry<String, MarketArrivals.Latest> book : arrivals.byBook().entrySet()) {
      if (isStalled(book.getKey(), book.getValue(), nowMillis)) {
        stalled.add(book.getKey());
      }
    }
    downSinceMillis = ownStreamIsDown.getAsBoolean() ? Math.min(downSinceMillis, nowMillis) : NEVER;
    if (nowMillis - downSinceMillis >= stallMillis) {
      stalled.add(WHOLE_STREAM);
    }

    raised.stream()
        .filter(book -> !stalled.contains(book))
        .forEach(book -> alerts.clear(AlertKind.LEDGER_STALLED, book));
    if (raised.retainAll(stalled) && raised.isEmpty()) {
      LOG.info("The ledger is no longer stalled");
    }
    stalled.removeAll(raised);
    if (!stalled.isEmpty()) {
      raise(stalled);
    }
  }

  private boolean isStalled(String book, MarketArrivals.Latest latest, long nowMillis) {
    Watched ledger = watched.computeIfAbsent(book, unused -> new Watched());
    long ledgerNanos = statuses.apply(book).map(LedgerStatus::eventNanos).orElse(0L);
    if (ledgerNanos != ledger.ledgerNanos) {
      ledger.ledgerNanos = ledgerNanos;
      ledger.answeredArrivalMillis = latest.arrivalMillis();
      ledger.owedSinceMillis = NEVER;
    }
    if (latest.eventNanos() > ledgerNanos) {
      ledger.owedSinceMillis = Math.min(ledger.owedSinceMillis, nowMillis);
      return nowMillis - ledger.owedSinceMillis >= stallMillis;
    }
    // Events from before the ledger's time cannot move it. One is a straggler; a run of them is a
    // fault.
    boolean arriving =
        latest.arrivalMillis() > ledger.answeredArrivalMillis
            && nowMillis - latest.arrivalMillis() < stallMillis;
    ledger.owedSinceMillis = arriving ? Math.min(ledger.owedSinceMillis, nowMillis) : NEVER;
    return arriving && latest.arrivalMillis() - ledger.owedSinceMillis >= stallMillis;
  }

  private void raise(Set<String> books) {
    String general = diagnosis.get().orElse(null);
    TreeMap<String, String> messages = new TreeMap<>();
    books.forEach(book -> messages.put(book, describe(book, general)));
    LOG.error(
        "{}{}",
        messages.lastEntry().getValue(),
        books.size() > 1 ? " (" + books.size() + " such alerts are raised)" : "");
    messages.forEach((book, message) -> alerts.raise(AlertKind.LEDGER_STALLED, book, message));
    raised.addAll(books);
  }

  private String describe(String book, @Nullable String general) {
    if (book.equals(WHOLE_STREAM)) {
      return "This instance's ledger stream has not run for %s s: %s"
          .formatted(stallMillis / 1_000, Objects.requireNonNullElse(general, "the log says why"));
    }
    Optional<LedgerStatus> status = statuses.apply(book);
    String state =
        status
            .filter(known -> known.eventNanos() > 0)
            .map(known -> "stood at " + known.eventTime())
            .orElse("not begun");
    String noStatus = "it has no model live, or is still reading earlier input";
    String cause =
        general != null ? general : status.map(known -> causeIn(book, known)).orElse(noStatus);
    return "Events arrive for %s, but its ledger has %s for %s s: %s"
        .formatted(book, state, stallMillis / 1_000, cause);
  }

  private String causeIn(String book, LedgerStatus status) {
    MarketArrivals.Latest latest = arrivals.byBook().get(book);
    if (latest != null && latest.eventNanos() <= status.eventNanos()) {
      return "the events are stamped no later than "
          + Timestamps.format(latest.eventNanos())
          + ", so they are late";
    }
    return status.waitingFor() != null
        ? "it waits for " + status.waitingFor()
        : "the log of the instance that runs it may say why";
  }
}
