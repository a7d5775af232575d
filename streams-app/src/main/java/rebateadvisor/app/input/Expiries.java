package rebateadvisor.app.input;

import java.time.ZoneId;
import java.util.Arrays;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.TreeSet;
import java.util.stream.IntStream;
import rebateadvisor.solver.model.Book;

/** When each option of one version of a book expires. */
public final class Expiries {
  private final long[] byOption;
  private final NavigableSet<Long> times = new TreeSet<>();

  /** The zone is the ledger's, in which the date of an OSI symbol ends. */
  public Expiries(Book book, ZoneId zone) {
    byOption =
        IntStream.range(0, book.options().size())
            .mapToLong(option -> book.expiryNanos(option, zone))
            .toArray();
    Arrays.stream(byOption).forEach(times::add);
  }

  public boolean expired(int option, long tsNanos) {
    return byOption[option] <= tsNanos;
  }

  /** The first expiry after this time, or {@link Long#MAX_VALUE}. */
  public long nextAfter(long tsNanos) {
    return Objects.requireNonNullElse(times.higher(tsNanos), Long.MAX_VALUE);
  }
}
