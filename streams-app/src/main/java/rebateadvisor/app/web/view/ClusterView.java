package rebateadvisor.app.web.view;

import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.advice.BookSnapshot;
import rebateadvisor.app.alert.Alert;
import rebateadvisor.app.alert.topic.AlertTopic;
import rebateadvisor.app.input.MakerAdmission;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.app.ledger.DayInput;
import rebateadvisor.app.ledger.LedgerStatus;
import rebateadvisor.app.ledger.UnsettledDays;
import rebateadvisor.app.ledger.topic.LedgerTopics;
import rebateadvisor.app.models.ModelEntry;
import rebateadvisor.app.models.topic.ModelTopics;

/**
 * The whole cluster as the status, alerts and models topics tell it, so that any instance can show
 * every book. A follower's thread writes it; HTTP and stream threads read it.
 */
public final class ClusterView {
  private final Map<String, BookView> books = new ConcurrentSkipListMap<>();
  private final AlertLog alerts = new AlertLog();
  private final Map<String, MakerAdmission> admissions = new ConcurrentHashMap<>();
  private final Map<String, DayInput> inputs = new ConcurrentHashMap<>();
  private volatile UnsettledDays unsettled = new UnsettledDays(Map.of());
  private final LatestAdvice advice = new LatestAdvice();
  private final CompletableFuture<Boolean> caughtUp = new CompletableFuture<>();

  /**
   * Takes one record of the three topics.
   *
   * @param value null for a tombstone
   */
  public void accept(String topic, String key, byte @Nullable [] value, long writtenMillis) {
    switch (topic) {
      case Topics.ALERTS -> alerts.add(AlertTopic.ALERTS.read(value));
      case Topics.MODELS -> {
        ModelEntry entry = ModelTopics.MODELS.read(value);
        viewOf(entry.book()).add(entry);
      }
      default -> {
        String book = key.substring(key.indexOf('|') + 1);
        if (key.equals(UnsettledDays.KEY)) {
          unsettled = UnsettledDays.FORMAT.readRecord(value);
        } else if (key.startsWith(DayInput.KEY_PREFIX)) {
          inputs.compute(
              key, (name, before) -> value == null ? null : LedgerTopics.INPUTS.read(value));
        } else if (key.equals(BookSnapshot.key(book))) {
          viewOf(book).setSnapshot(value, writtenMillis);
        } else if (key.equals(MakerAdmission.key(book))) {
          admissions.compute(
              book, (name, before) -> value == null ? null : LedgerTopics.ADMISSIONS.read(value));

        } else if (key.equals(LedgerStatus.key(book))) {
          viewOf(book)
              .setLedger(value == null ? null : LedgerTopics.STATUS.read(value), writtenMillis);
        }
      }
    }
  }

  private BookView viewOf(String book) {
    return books.computeIfAbsent(book, BookView::new);
  }

  public void markCaughtUp() {
    caughtUp.complete(true);
  }

  @SuppressWarnings("FutureReturnValueIgnored") // Nothing waits for it.
  public void whenCaughtUp(Runnable work) {
    caughtUp.thenRun(work);
  }

  /** False while the topics' past is still being read, so that the picture is an old one. */
  public boolean caughtUp() {
    return caughtUp.isDone();
  }

  /** Every book that has had a model, retired or not, by name. */
  public List<BookView> books() {
    return books.values().stream().filter(BookView::known).toList();
  }

  public Optional<BookView> book(String name) {
    return Optional.ofNullable(books.get(name)).filter(BookView::known);
  }

  /** Null until the ledger has said that the book is full. */
  public @Nullable MakerAdmission admission(String book) {
    return caughtUp() ? admissions.get(book) : null;
  }

  /** Empty unless firms have access, as only then is its topic followed. */
  public LatestAdvice advice() {
    return advice;
  }

  /** With the time at which each was raised, and its figures as they are now. */
  public List<Alert> standingAlerts() {
    Map<String, Alert> updates = new HashMap<>();
    books().stream()
        .flatMap(book -> book.ledger().stream())
        .map(LedgerStatus::alerts)
        .filter(Objects::nonNull)
        .flatMap(List::stream)
        .forEach(update -> updates.put(update.key(), update));
    return alerts.standing().stream()
        .map(raised -> raised.updatedBy(updates.get(raised.key())))
        .toList();
  }

  public Collection<DayInput> inputs() {
    return inputs.values();
  }

  public UnsettledDays unsettled() {
    return unsettled;
  }

  public AlertLog alerts() {
    return alerts;
  }
}
