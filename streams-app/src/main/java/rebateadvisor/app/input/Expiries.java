package rebateadvisor.app.input;

import java.time.ZoneId;
import java.util.Arrays;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import rebateadvisor.app.models.catalog.BookVersion;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Symbols;

/** When each option of one version of a book is listed, and when it expires. */
public final class Expiries {
  private final BookVersion version;
  private final ZoneId zone;
  private final long[] byOption;
  private final NavigableSet<Long> times = new TreeSet<>();

  /** The zone is the ledger's, in which the date of an OSI symbol ends. */
  public Expiries(BookVersion version, ZoneId zone) {
    this.version = version;
    this.zone = zone;
    Book book = version.book();
    byOption =
        IntStream.range(0, book.options().size())
            .mapToLong(option -> book.expiryNanos(option, zone))
            .toArray();
    Arrays.stream(byOption).forEach(times::add);
    book.options().forEach(option -> times.add(option.listing().listedNanos()));
  }

  public BookVersion version() {
    return version;
  }

  public boolean expired(int option, long tsNanos) {
    return byOption[option] <= tsNanos;
  }

  /** Whether it has been listed, and has not expired. */
  public boolean trades(int option, long tsNanos) {
    return version.book().options().get(option).listing().listedNanos() <= tsNanos
        && !expired(option, tsNanos);
  }

  /**
   * The symbols that have expired and are not in a later version, so that nothing more need be kept
   * of them.
   */
  public Predicate<String> leftBefore(BookVersion later, long tsNanos) {
    return symbol ->
        later.optionOf(symbol) < 0
            && (version.optionOf(symbol) >= 0
                    ? byOption[version.optionOf(symbol)]
                    : Symbols.expiryNanos(symbol, zone))
                <= tsNanos;
  }

  /** The first listing or expiry after this time, or {@link Long#MAX_VALUE}. */
  public long nextAfter(long tsNanos) {
    return Objects.requireNonNullElse(times.higher(tsNanos), Long.MAX_VALUE);
  }
}
