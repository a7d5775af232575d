package rebateadvisor.precompute.feed;

import static rebateadvisor.precompute.events.Timestamps.utcDay;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import rebateadvisor.precompute.events.Timestamps;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Side;

/**
 * A book's fills of the day, by id. It tells a fill that was sent twice from a new one, and finds
 * the fill that a bust is about, for advice, the ledger and calibration alike. Both sides of a
 * trade may carry one id, and venues number their fills afresh for each session. So a fill is a
 * copy if another has its id, maker, option, side and UTC day, and is stamped within an hour of it.
 * For one thread.
 */
public final class RecentFillIds {
  public static final int MAX_IDS = 200_000;
  private static final long SAME_FILL_NANOS = TimeUnit.HOURS.toNanos(1);

  /** By another clock, a bust may be stamped this long before its fill. */
  private static final long BUST_LEAD_NANOS = TimeUnit.MINUTES.toNanos(1);

  /** Stands for the side of a bust that came before its fill. */
  private static final String EITHER_SIDE = "either";

  /**
   * A fill, or a later change to it.
   *
   * @param key its day, option, side, maker and id; for an id that comes again that day, its time
   *     too
   * @param size what the fill is from now on; NaN if that is not known
   * @param bought what this adds to her position
   * @param fingerprint of the price and size that a fill came with; 0 if that is not known
   */
  public record Entry(
      String key,
      String maker,
      String symbol,
      long tsNanos,
      double size,
      double bought,
      int fingerprint) {}

  /**
   * Hears of each change, so that it can keep a durable copy. Entries leave in the order they came.
   */
  public interface Journal {
    default void added(Entry entry) {}

    default void removedOldest(Entry entry) {}
  }

  /** Hears what the ids show about the events. */
  public interface Listener {
    /** Hears that a bust or a copy and the fill that it is about are stamped this far apart. */
    default void tied(long fromNanos, long toNanos) {}

    /** Hears of a fill that is left out as a copy, although its price or size is another. */
    default void reusedId(Event.Fill fill, String message) {}
  }

  private final Deque<Entry> entries = new ArrayDeque<>();
  private final Map<String, Entry> latestByKey = new HashMap<>();

  /** The first entry of each key, by the key without its time. */
  private final Map<String, List<Entry>> fillsById = new HashMap<>();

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
  public Event.@Nullable Fill admit(Event.Fill fill, long earliestNanos, Listener listener) {
    String key = key(fill, fill.side().label());
    List<Entry> sameId = fill.id() == null ? List.of() : fillsById.getOrDefault(key, List.of());
    for (Entry original : sameId) {
      // The first stored format kept no time.
      if (original.tsNanos == 0 || isSameFill(original.tsNanos, fill.tsNanos())) {
        tie(fill, original.tsNanos, listener);
        if (original.fingerprint != 0 && original.fingerprint != fingerprint(fill)) {
          listener.reusedId(
              fill,
              "the fill of %s in %s at %s is left out, as its id %s was that of a fill with another price or size less than an hour away; give each fill its own id, and correct one with a bust"
                  .formatted(
                      fill.maker(), fill.symbol(), Timestamps.format(fill.tsNanos()), fill.id()));
        }
        return null;
      }
    }
    boolean idReturns = !sameId.isEmpty();
    Entry early = fill.id() == null || idReturns ? null : latestByKey.get(key(fill, EITHER_SIDE));
    if (early != null) {
      tie(fill, early.tsNanos, listener);
    }
    double size = early == null ? fill.size() : early.size;
    add(
        idReturns ? key.replaceFirst("[|]", "@" + fill.tsNanos() + "|") : key,
        fill,
        size,
        fill.side().lotsPerFill() * size,
        earliestNanos);
    return early != null && size == 0 ? null : fill.withSize(size);
  }

  private static void tie(Event event, long otherNanos, Listener listener) {
    if (otherNanos != event.tsNanos()) {
      listener.tied(Math.min(otherNanos, event.tsNanos()), Math.max(otherNanos, event.tsNanos()));
    }
  }

  private Map<Entry, Side> fillsOf(Event.Bust bust) {
    long today = utcDay(bust.tsNanos());
    Map<Entry, Side> fills = new LinkedHashMap<>();
    for (long day = today - 1; day <= today; day++) {
      for (Side side : Side.values()) {
        fillsById
            .getOrDefault(key(day, bust, side.label(), bust.id()), List.of())
            .forEach(fill -> fills.put(fill, side));
      }
    }
    return fills;
  }

  /** Whether fills with one id and these stamps are of one trade. */
  public static boolean isSameFill(long tsNanos, long otherNanos) {
    return utcDay(tsNanos) == utcDay(otherNanos)
        && Math.abs(tsNanos - otherNanos) <= SAME_FILL_NANOS;
  }

  /**
   * Of the stamps of the fills with a bust's id, the one that it is about: the last before it, of
   * its UTC day or the day before, or else the first after it on its own day.
   */
  public static Optional<Long> bustedAt(Event.Bust bust, Collection<Long> fillNanos) {
    long day = utcDay(bust.tsNanos());
    List<Long> near =
        fillNanos.stream().filter(each -> utcDay(each) == day || utcDay(each) == day - 1).toList();
    return near.stream()
        .filter(each -> each - bust.tsNanos() <= BUST_LEAD_NANOS)
        .max(Comparator.naturalOrder())
        .or(() -> near.stream().min(Comparator.naturalOrder()));
  }

  /**
   * The bust with its fill looked up, once for each side that has the id. One that changes nothing
   * gives none.
   */
  public List<Event.Bust> lookUp(Event.Bust bust, long earliestNanos, Listener listener) {
    Map<Entry, Side> fills = fillsOf(bust);
    if (fills.isEmpty()) {
      add(
          key(utcDay(bust.tsNanos()), bust, EITHER_SIDE, bust.id()),
          bust,
          bust.size(),
          0,
          earliestNanos);
    }

    Optional<Long> busted = bustedAt(bust, fills.keySet().stream().map(Entry::tsNanos).toList());
    // A fill that is not known may be as early as the day before.
    tie(bust, busted.orElse(TimeUnit.DAYS.toNanos(utcDay(bust.tsNanos()) - 1)), listener);
    List<Event.Bust> changes = new ArrayList<>();
    fills.forEach(
        (fill, side) -> {
          double size = latestByKey.getOrDefault(fill.key, fill).size;
          if (busted.isPresent() && isSameFill(fill.tsNanos, busted.get()) && size != bust.size()) {
            Event.Bust change = bust.ofFill(side, size);
            add(fill.key, bust, bust.size(), change.bought(), earliestNanos);
            changes.add(change);
          }
        });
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
    int fingerprint = event instanceof Event.Fill fill ? fingerprint(fill) : 0;
    Entry entry =
        new Entry(key, event.maker(), event.symbol(), event.tsNanos(), size, bought, fingerprint);
    index(entry);
    journal.added(entry);
    while (!entries.isEmpty()
        && (dayOf(entries.element().key) < utcDay(earliestNanos) || entries.size() > MAX_IDS)) {
      removeOldest();
    }
  }

  private void index(Entry entry) {
    entries.add(entry);
    if (latestByKey.put(entry.key, entry) == null) {
      fillsById.computeIfAbsent(withoutTime(entry.key), id -> new ArrayList<>(1)).add(entry);
    }
    byHolding
        .computeIfAbsent(List.of(entry.maker, entry.symbol), holding -> new ArrayDeque<>())
        .add(entry);
  }

  private void removeOldest() {
    Entry oldest = entries.remove();
    if (latestByKey.remove(oldest.key, oldest)) {
      fillsById.computeIfPresent(
          withoutTime(oldest.key),
          (id, fills) -> {
            fills.removeIf(fill -> fill.key.equals(oldest.key));
            return fills.isEmpty() ? null : fills;
          });
    }
    byHolding.computeIfPresent(
        List.of(oldest.maker, oldest.symbol),
        (holding, own) -> {
          own.remove();
          return own.isEmpty() ? null : own;
        });
    journal.removedOldest(oldest);
  }

  private static int fingerprint(Event.Fill fill) {
    return 31 * Long.hashCode(fill.priceNanos()) + Double.hashCode(fill.size());
  }

  private static String key(Event.Fill fill, String side) {
    return key(utcDay(fill.tsNanos()), fill, side, Objects.requireNonNullElse(fill.id(), ""));
  }

  /** The ledger stores these keys. */
  private static String key(long day, Event.OfMaker event, String side, String id) {
    return String.join("|", Long.toString(day), event.symbol(), side, event.maker(), id);
  }

  private static String withoutTime(String key) {
    int time = key.lastIndexOf('@', key.indexOf('|'));
    return time < 0 ? key : key.substring(0, time) + key.substring(key.indexOf('|'));
  }

  private static long dayOf(String key) {
    String plain = withoutTime(key);
    return Long.parseLong(plain, 0, plain.indexOf('|'), 10);
  }
}
