package rebateadvisor.app.alert;

import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.state.BookStore;
import rebateadvisor.app.state.StoredJson;

/**
 * The alerts that stand for one book, kept in its store so that each is raised once and cleared
 * once, whatever restarts. The book's rules call it, on the stream thread that runs the book.
 * Raising one that stands, or clearing one that does not, says nothing.
 */
public final class Alerts {
  private static final StoredJson<Stored> STORED = StoredJson.of("alerts", Stored.class);
  private static final Duration NOTICE_LIFE = Duration.ofMinutes(5);

  private static final int MAX_UPDATES = 200;

  private record StandingAlert(
      AlertKind kind, String subject, String message, long expiresMillis) {}

  private record Stored(List<StandingAlert> standing) {}

  private record Key(AlertKind kind, String subject) {}

  private final String book;
  private final BookStore store;
  private final InstantSource clock;
  private final Consumer<Alert> out;

  /** The present figures of standing alerts that have moved since they were raised. */
  private final Map<Key, Alert> updated = new HashMap<>();

  private final Map<Key, StandingAlert> standing = new ConcurrentHashMap<>();

  public Alerts(String book, BookStore store, InstantSource clock, Consumer<Alert> out) {
    this.book = book;
    this.store = store;
    this.clock = clock;
    this.out = out;
    for (StandingAlert alert : store.read(STORED).map(Stored::standing).orElse(List.of())) {
      standing.put(new Key(alert.kind, alert.subject), alert);
    }
  }

  /** Raises a condition, which stands until cleared. */
  public void raise(AlertKind kind, String subject, String message) {
    raise(kind, subject, message, null);
  }

  public void raise(
      AlertKind kind, String subject, String message, @Nullable AlertEvidence evidence) {
    raise(new StandingAlert(kind, subject, message, Long.MAX_VALUE), evidence);
  }

  /** Raises a piece of news, which clears by itself after a few minutes. */
  public void announce(AlertKind kind, String subject, String message) {
    clear(kind, subject);
    raise(new StandingAlert(kind, subject, message, clock.millis() + NOTICE_LIFE.toMillis()), null);
  }

  public void clear(AlertKind kind, String subject) {
    StandingAlert cleared = standing.remove(new Key(kind, subject));
    updated.remove(new Key(kind, subject));
    if (cleared != null) {
      tell(cleared, Alert.State.CLEARED, null);
    }
  }

  public boolean stands(AlertKind kind, String subject) {
    return standing.containsKey(new Key(kind, subject));
  }

  /** Unlike the rest, safe for any thread. */
  public long count(AlertKind kind) {
    return standing.keySet().stream().filter(key -> key.kind == kind).count();
  }

  /**
   * As they would be raised now. The topic has each alert only once, so these go with the ledger's
   * status.
   */
  public List<Alert> updates() {
    return updated.values().stream().limit(MAX_UPDATES).toList();
  }

  public void clearExpired() {
    clearIf(alert -> alert.expiresMillis <= clock.millis());
  }

  public void clearAll() {
    clearIf(alert -> true);
  }

  private void clearIf(Predicate<StandingAlert> test) {
    standing.values().stream()
        .filter(test)
        .toList()
        .forEach(alert -> clear(alert.kind, alert.subject));
  }

  private void raise(StandingAlert alert, @Nullable AlertEvidence evidence) {
    if (standing.putIfAbsent(new Key(alert.kind, alert.subject), alert) == null) {
      tell(alert, Alert.State.RAISED, evidence);
    } else if (!(evidence == null
        && alert.equals(standing.get(new Key(alert.kind, alert.subject))))) {
      updated.put(new Key(alert.kind, alert.subject), record(alert, Alert.State.RAISED, evidence));
    }
  }

  private void tell(StandingAlert alert, Alert.State state, @Nullable AlertEvidence evidence) {
    if (standing.isEmpty()) {
      store.remove(STORED);
    } else {
      store.write(STORED, new Stored(List.copyOf(standing.values())));
    }
    out.accept(record(alert, state, evidence));
  }

  private Alert record(StandingAlert alert, Alert.State state, @Nullable AlertEvidence evidence) {
    String now = Instant.ofEpochMilli(clock.millis()).toString();
    return new Alert(
        now,
        alert.kind,
        state,
        alert.kind.severity(),
        book,
        alert.subject,
        alert.message,
        evidence);
  }
}
