package rebateadvisor.app.models.catalog;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/**
 * What {@code rebate.models} has so far told this instance of symbols joining and leaving books.
 * The model follower's thread writes it, after the {@link Routes}; any thread may read it.
 */
public final class Joins {
  /** Advice takes each within seconds, so older ones are of no more use. */
  private static final int KEPT_BY_BOOK = 32;

  private final Map<String, List<Join>> byBook = new ConcurrentHashMap<>();
  private final Map<String, Long> leftNanosBySymbol = new ConcurrentHashMap<>();
  private volatile long offset = -1;

  /** The routes follow the topic up to and including this offset. */
  public long offset() {
    return offset;
  }

  public void followed(long newOffset) {
    offset = newOffset;
  }

  public void add(String book, Join join) {
    List<Join> before = of(book);
    byBook.put(
        book,
        Stream.concat(
                before.stream().skip(Math.max(0, before.size() + 1 - KEPT_BY_BOOK)),
                Stream.of(join))
            .toList());
  }

  /** Oldest first. */
  public List<Join> of(String book) {
    return byBook.getOrDefault(book, List.of());
  }

  public Set<String> books() {
    return byBook.keySet();
  }

  public void forget(String book) {
    byBook.remove(book);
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
