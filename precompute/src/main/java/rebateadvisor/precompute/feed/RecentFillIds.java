package rebateadvisor.precompute.feed;

import static rebateadvisor.precompute.events.Timestamps.utcDay;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Side;

/**
 * A book's fills of the day, by id. It tells a fill that was sent twice from a new one, and finds
 * the fill that a bust is about, for advice, the ledger and calibration alike. An id counts once
 * for its maker, option, side and UTC day: both sides of a trade may carry it, and venues number
 * their fills afresh each day. For one thread.
 */
public final class RecentFillIds {
  private static final int MAX_IDS = 200_000;

  /** Stands for the side of a bust that came before its fill. */
  private static final String EITHER_SIDE = "either";

  /**
   * A fill, or a later change to it.
   *
   * @param key its day, option, side, maker and id
   * @param size what the fill is from now on; NaN if that is not known
   * @param bought what this adds to her position
   */
  public record Entry(
      String key, String maker, String symbol, long tsNanos, double size, double bought) {}

  /**
   * Hears of each change, so that it can keep a durable copy. Entries leave in the order they came.
   */
  public interface Journal {
    default void added(Entry entry) {}

    default void removedOldest(Entry entry) {}
  }

  private final Deque<Entry> entries = new ArrayDeque<>();
  private final Map<String, Entry> latestByKey = new HashMap<>();
  private final Map<List<String>, Deque<Entry>> byHolding = new HashMap<>();
  private final Journal journal;

  public RecentFillIds() {
    this(List.of(), new Journal() {});
  }

  /** Goes on from the entries that a journal kept, oldest first. */
  public RecentFillIds(List<Entry> kept, Journal journal) {
    kept.forEach(this::index);
    this.journal = journal;
  }

  /**
   * Remembers the fill, and gives it as it counts: null if it was there already, or has been
   * busted. One with no id never was.
   *
   * @param earliestNanos no fill before this time will be asked about, so earlier days are
   *     forgotten
   */
  public Event.@Nullable Fill admit(Event.Fill fill, long earliestNanos) {
    long day = utcDay(fill.tsNanos());
    String key = key(day, fill, fill.side().label(), Objects.requireNonNullElse(fill.id(), ""));
    if (fill.id() != null && latestByKey.containsKey(key)) {
      return null;
    }
    Entry early =
        fill.id() == null ? null : latestByKey.get(key(day, fill, EITHER_SIDE, fill.id()));
    double size = early == null ? fill.size() : early.size;
    add(key, fill, size, fill.side().lotsPerFill() * size, earliestNanos);
    return early != null && size == 0 ? null : fill.withSize(size);
  }

  /**
   * The bust with its fill looked up, once for each side that has the id. One that changes nothing
   * gives none.
   */
  public List<Event.Bust> lookUp(Event.Bust bust, long earliestNanos) {
    List<Event.Bust> changes = new ArrayList<>();
    boolean found = false;
    for (long day = utcDay(bust.tsNanos()); !found && day >= utcDay(bust.tsNanos()) - 1; day--) {
      for (Side side : Side.values()) {
        Entry fill = latestByKey.get(key(day, bust, side.label(), bust.id()));
        found |= fill != null;
        if (fill != null && fill.size != bust.size() && !Double.isNaN(fill.size)) {
          Event.Bust change = bust.ofFill(side, fill.size);
          add(fill.key, bust, bust.size(), change.bought(), earliestNanos);
          changes.add(change);
        }
      }
    }
    if (!found) {
      String key = key(utcDay(bust.tsNanos()), bust, EITHER_SIDE, bust.id());
      add(key, bust, bust.size(), 0, earliestNanos);
    }
    return changes;
  }

  /** What her fills and busts after one time, and before another, add to her position. */
  public double bought(String maker, String symbol, long afterNanos, long beforeNanos) {
    Deque<Entry> own = byHolding.get(List.of(maker, symbol));
    return own == null
        ? 0
        : own.stream()
            .filter(entry -> entry.tsNanos > afterNanos && entry.tsNanos < beforeNanos)
            .mapToDouble(Entry::bought)
            .sum();
  }

  /** Forgets every entry, telling the journal. */
  public void clear() {
    while (!entries.isEmpty()) {
      removeOldest();
    }
  }

  private void add(
      String key, Event.OfMaker event, double size, double bought, long earliestNanos) {
    Entry entry = new Entry(key, event.maker(), event.symbol(), event.tsNanos(), size, bought);
    index(entry);
    journal.added(entry);
    while (!entries.isEmpty()
        && (dayOf(entries.element().key) < utcDay(earliestNanos) || entries.size() > MAX_IDS)) {
      removeOldest();
    }
  }

  private void index(Entry entry) {
    entries.add(entry);
    latestByKey.put(entry.key, entry);
    byHolding
        .computeIfAbsent(List.of(entry.maker, entry.symbol), holding -> new ArrayDeque<>())
        .add(entry);
  }

  private void removeOldest() {
    Entry oldest = entries.remove();
    latestByKey.remove(oldest.key, oldest);
    byHolding.computeIfPresent(
        List.of(oldest.maker, oldest.symbol),
        (holding, own) -> {
          own.remove();
          return own.isEmpty() ? null : own;
        });
    journal.removedOldest(oldest);
  }

  /** The ledger stores these keys. */
  private static String key(long day, Event.OfMaker event, String side, String id) {
    return String.join("|", Long.toString(day), event.symbol(), side, event.maker(), id);
  }

  private static long dayOf(String key) {
    return Long.parseLong(key, 0, key.indexOf('|'), 10);
  }
}
