package rebateadvisor.app.web.view;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import rebateadvisor.app.advice.BookSnapshot;
import rebateadvisor.app.ledger.LedgerStatus;
import rebateadvisor.app.models.BookHistory;
import rebateadvisor.app.models.ModelEntry;
import rebateadvisor.precompute.events.Timestamps;
import rebateadvisor.solver.model.InvalidInputException;

/** What is known of one book. Thread-safe. */
public final class BookView {
  private static final Logger LOG = LoggerFactory.getLogger(BookView.class);
  private static final int MAX_ENTRIES = 200;
  private static final int MAX_DRIFT_POINTS = 720;
  private static final long DRIFT_STEP_MILLIS = 5_000;

  /** Several missed heartbeats of the snapshot. */
  private static final long SILENT_AFTER_MILLIS = 20_000;

  /** Whether the book's advice can be trusted. */
  public enum State {
    LIVE,
    /** No event has come for it yet. */
    WAITING,
    /** Its feed has stopped, and advice is withdrawn. */
    STALE,
    /** The venue has closed its market. */
    CLOSED,
    /** No instance has reported on it lately. */
    SILENT,
    RETIRED
  }

  /** The drift score at a time of the wall clock. */
  public record DriftPoint(String ts, double score) {}

  /** What a page needs of the model that is live, or was when the book was retired. */
  public record Contracts(BigDecimal lotSize, BigDecimal multiplier, List<String> symbols) {
    static Contracts of(JsonNode model) {
      return new Contracts(
          new BigDecimal(model.path("lot_size").asText("1")),
          new BigDecimal(model.path("multiplier").asText("1")),
          model.path("options").findValuesAsText("symbol"));
    }
  }

  private final String name;
  private volatile Contracts contracts = Contracts.of(MissingNode.getInstance());
  private final Deque<ModelEntry> entries = new ArrayDeque<>();
  private final Deque<DriftPoint> drift = new ArrayDeque<>();
  private @Nullable BookHistory history;
  private @Nullable LedgerStatus ledger;
  private @Nullable BookSnapshot snapshot;

  /** Most snapshots are replaced before anyone looks, so each is parsed only when asked for. */
  private byte @Nullable [] unparsed;

  private long snapshotMillis;
  private long driftMillis;

  BookView(String name) {
    this.name = name;
  }

  synchronized void add(ModelEntry full) {
    ModelEntry entry =
        new ModelEntry(
            full.ts(),
            full.book(),
            full.action(),
            full.model(),
            full.reason(),
            full.effectiveFrom(),
            full.mode(),
            full.source(),
            full.request(),
            full.evidence(),
            null,
            null,
            null);
    // Firms may ask for a scheduled model's rates, which no table holds yet.
    history =
        BookHistory.after(history, full.action() == ModelEntry.Action.SCHEDULED ? full : entry);
    if (full.action() == ModelEntry.Action.LIVE && full.definition() != null) {
      contracts = Contracts.of(full.definition());
    }
    entries.addFirst(entry);
    if (entries.size() > MAX_ENTRIES) {
      entries.removeLast();
    }
  }

  synchronized void setSnapshot(byte @Nullable [] json, long writtenMillis) {
    unparsed = json;
    snapshot = null;
    snapshotMillis = writtenMillis;
  }

  synchronized void setLedger(@Nullable LedgerStatus status, long writtenMillis) {
    ledger = status;
    if (status != null
        && Double.isFinite(status.driftScore())
        && writtenMillis - driftMillis >= DRIFT_STEP_MILLIS) {
      driftMillis = writtenMillis;
      drift.addLast(
          new DriftPoint(Instant.ofEpochMilli(writtenMillis).toString(), status.driftScore()));
      if (drift.size() > MAX_DRIFT_POINTS) {
        drift.removeFirst();
      }
    }
  }

  synchronized boolean known() {
    return history != null;
  }

  public String name() {
    return name;
  }

  public Contracts contracts() {
    return contracts;
  }

  public synchronized BookHistory history() {
    return requireNonNull(history);
  }

  /** The latest entries of the models topic, newest first and without their definitions. */
  public synchronized List<ModelEntry> entries() {
    return List.copyOf(entries);
  }

  /** Oldest first. */
  public synchronized List<DriftPoint> drift() {
    return List.copyOf(drift);
  }

  public synchronized Optional<LedgerStatus> ledger() {
    return history().retired() ? Optional.empty() : Optional.ofNullable(ledger);
  }

  /** The exchange's day that the ledger is in; null until it has begun. */
  public @Nullable String day() {
    return ledger().map(LedgerStatus::day).orElse(null);
  }

  /** Null until the ledger has accrued. */
  public @Nullable String accruedTo() {
    return ledger()
        .map(LedgerStatus::accruedToNanos)
        .filter(nanos -> nanos > 0)
        .map(Timestamps::format)
        .orElse(null);
  }

  public synchronized Optional<BookSnapshot> snapshot() {
    if (unparsed != null) {
      try {
        snapshot = BookSnapshot.FORMAT.readRecord(unparsed);
      } catch (InvalidInputException e) {
        LOG.warn("Skipping the snapshot of {}: {}", name, e.getMessage());
      }
      unparsed = null;
    }
    return history().retired() ? Optional.empty() : Optional.ofNullable(snapshot);
  }

  public synchronized State state() {
    if (history().retired()) {
      return State.RETIRED;
    }
    Optional<BookSnapshot> latest = snapshot();
    if (latest.isEmpty()) {
      return State.WAITING;
    }
    if (System.currentTimeMillis() - snapshotMillis > SILENT_AFTER_MILLIS) {
      return State.SILENT;
    }
    return latest.get().marketClosed()
        ? State.CLOSED
        : latest.get().stale() ? State.STALE : State.LIVE;
  }
}
