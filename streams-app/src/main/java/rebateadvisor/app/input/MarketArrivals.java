package rebateadvisor.app.input;

import java.util.Collections;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The latest market event of each book that this instance advises. The advice stream writes it, and
 * any thread may read it, so the ledger can be checked by a path that does not go through it.
 */
public final class MarketArrivals {
  /** The latest event time, and the wall clock when a market event last arrived. */
  public record Latest(long eventNanos, long arrivalMillis) {}

  private final Map<String, Latest> byBook = new ConcurrentHashMap<>();

  public void note(String book, Latest latest) {
    byBook.put(book, latest);
  }

  public void forget(String book) {
    byBook.remove(book);
  }

  public Map<String, Latest> byBook() {
    return Collections.unmodifiableMap(byBook);
  }
}
