package rebateadvisor.app.ledger;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.state.StoredJson;

/**
 * A point from which a book's ledger can be run again. The live ledger records one as each of the
 * exchange's days begins.
 *
 * @param fromNanos it has taken every event before this time, and none after
 * @param settings those of that time, as JSON; the log of terms has the last word on them
 * @param state the ledger as stored; null for a start from nothing, and for an earlier release's
 *     record of a change of settings
 * @param busts as JSON, those still to come whose fills a settlement has already undone in this
 *     state
 */
@SuppressWarnings("ArrayRecordComponent") // Passed along, never compared.
public record LedgerStart(
    String book,
    long fromNanos,
    long writtenMillis,
    String settings,
    byte @Nullable [] state,
    @Nullable List<String> busts) {
  public static final StoredJson<LedgerStart> FORMAT =
      StoredJson.of("ledger start", LedgerStart.class);

  public LedgerStart(
      String book, long fromNanos, long writtenMillis, String settings, byte @Nullable [] state) {
    this(book, fromNanos, writtenMillis, settings, state, null);
  }

  /**
   * An earlier release stamped a change of settings one nanosecond after the time from which it
   * held.
   */
  public long settingsFromNanos() {
    return state == null ? fromNanos - 1 : fromNanos;
  }

  public LedgerStart writtenAt(long millis) {
    return new LedgerStart(book, fromNanos, millis, settings, state, busts);
  }

  /** Whether a run from the other would be the same, whenever each was written. */
  public boolean isSameAs(LedgerStart other) {
    return fromNanos == other.fromNanos
        && Arrays.equals(state, other.state)
        && Objects.equals(busts, other.busts);
  }
}
