package rebateadvisor.app.eventtime;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.input.SeenFills;
import rebateadvisor.app.ledger.Accounting;
import rebateadvisor.app.state.BookStore;
import rebateadvisor.app.state.StoredJson;
import rebateadvisor.solver.market.Event;

/**
 * All that one book's live ledger has stored, as a backup keeps it. The events that wait for the
 * watermark are not in it: a restored ledger reads them again.
 */
public record SavedBook(Map<String, byte[]> entries) implements BookStore {
  public static final StoredJson<SavedBook> FORMAT = StoredJson.of("saved book", SavedBook.class);

  /**
   * Counts the rounds in which the book wrote accruals. Each accrual has its round in this header,
   * so a backup can tell those that a saved book does not know of.
   */
  public static final StoredJson<Long> ROUND = StoredJson.of("round", Long.class);

  public static final String ROUND_HEADER = "rebate-round";

  /** The id of the restore that the book has taken up. */
  public static final StoredJson<String> RESTORED = StoredJson.of("restored", String.class);

  /** On {@code rebate.status}, says that it has. The value is 1 once its events are routed too. */
  public static String restoredKey(String book) {
    return "restored|" + book;
  }

  @Override
  public byte @Nullable [] get(String name) {
    return entries.get(name);
  }

  @Override
  public void put(String name, byte @Nullable [] value) {
    entries.compute(name, (key, before) -> value);
  }

  /** It has taken every event before this time. */
  public long frontierNanos() {
    return BookClock.from(this).frontierNanos;
  }

  /** Makes it ready for other topics, on which the events from its frontier on will come again. */
  public void forgetUntaken() {
    SeenFills.forgetFrom(this, Math.max(frontierNanos(), Accounting.nowNanos(this) + 1));
    remove(RereadOffsets.STORED);
  }

  /** Each maker's positions at the frontier. */
  public List<Event.Position> positions(boolean fromFills) {
    return Accounting.positions(this, fromFills, frontierNanos() - 1);
  }
}
