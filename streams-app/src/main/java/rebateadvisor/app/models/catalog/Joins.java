package rebateadvisor.app.models.catalog;

import java.util.Map;
import java.util.NavigableMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;

/**
 * What {@code rebate.models} has so far told this instance of symbols joining and leaving books.
 * The model follower's thread writes it, after the {@link Routes}; any thread may read it.
 */
public final class Joins {
  /** Advice takes each within seconds, so older ones are of no more use. */
  private static final int KEPT = 1_000;

  private final NavigableMap<Long, Long> sentFromMillisByCount = new ConcurrentSkipListMap<>();
  private final Map<String, Long> leftNanosBySymbol = new ConcurrentHashMap<>();
  private volatile long count;

  public void add(Join join) {
    long next = count + 1;
    sentFromMillisByCount.put(next, join.sentFromMillis());
    sentFromMillisByCount.remove(next - KEPT);
    count = next;
  }

  /** How many joins this instance has heard of. */
  public long count() {
    return count;
  }

  /** How far back the joins look that came after the first so many. */
  public long sentFromMillisAfter(long seen) {
    return sentFromMillisByCount.tailMap(seen, false).values().stream()
        .reduce(Long.MAX_VALUE, Math::min);
  }

  /** An operator has taken the symbol out of the book from this event time. */
  public void left(String book, String symbol, long tsNanos) {
    leftNanosBySymbol.put(key(book, symbol), tsNanos);
  }

  /**
   * Events before this time have been paid for in some book, and must not be again. 0 if there are
   * none.
   */
  public long leftNanos(String book, String symbol) {
    return leftNanosBySymbol.getOrDefault(key(book, symbol), 0L);
  }

  /** Neither a symbol nor a book's name has a bar. */
  private static String key(String book, String symbol) {
    return symbol.equals(Join.WHOLE_BOOK) ? "|" + book : symbol;
  }
}
