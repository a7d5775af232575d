package rebateadvisor.app.models;

import java.time.Duration;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.models.catalog.Join;
import rebateadvisor.app.models.catalog.Joins;
import rebateadvisor.app.models.catalog.Routes;
import rebateadvisor.app.state.StoredJson;
import rebateadvisor.solver.model.Book;

/**
 * Numbers one book's {@link Join}s, and remembers which listed series are routed to it ahead of a
 * model.
 */
public final class BookJoins {
  private static final StoredJson<Announced> STORED = StoredJson.of("announced", Announced.class);

  private record Announced(Set<String> symbols) {}

  private final ModelLifecycle lifecycle;
  private final Joins joins;
  private final Duration lookBack;
  private final Set<String> announced = new TreeSet<>();
  private long lastNumber;

  public BookJoins(ModelLifecycle lifecycle, Joins joins, Duration lookBack) {
    this.lifecycle = lifecycle;
    this.joins = joins;
    this.lookBack = lookBack;
    lifecycle.store.read(STORED).ifPresent(stored -> announced.addAll(stored.symbols));
  }

  Set<String> announced() {
    return Collections.unmodifiableSet(announced);
  }

  Join announce(List<String> symbols, long sentMillis) {
    announced.addAll(symbols);
    save();
    return join(symbols, sentMillis);
  }

  void drop(Collection<String> symbols) {
    symbols.forEach(announced::remove);
    save();
  }

  /**
   * What the book gains by this model; null if nothing, or if the command line has routed it all
   * along.
   */
  @Nullable Join serve(@Nullable Book before, Book next, ChangeSource source, long askedMillis) {
    Set<String> symbols = Routes.symbols(next);
    Set<String> had = before == null ? Set.of() : Routes.symbols(before);
    List<String> gained =
        Stream.concat(
                before == null ? Stream.of(Join.WHOLE_BOOK) : Stream.empty(),
                symbols.stream()
                    .filter(symbol -> !had.contains(symbol) && !announced.contains(symbol)))
            .toList();
    drop(symbols);
    return gained.isEmpty() || source == ChangeSource.COMMAND_LINE
        ? null
        : join(gained, askedMillis);
  }

  /** When a first model starts: in 1970, unless another book has paid for one of its options. */
  long firstNanos(Book first) {
    return Routes.symbols(first).stream()
        .mapToLong(symbol -> joins.leftNanos(lifecycle.book, symbol))
        .max()
        .orElse(0);
  }

  private Join join(List<String> symbols, long sentMillis) {
    // The clock stands in for a stored count, which would outlive a retired book.
    lastNumber = Math.max(lastNumber + 1, lifecycle.clock.millis());
    return new Join(lastNumber, symbols, Math.max(0, sentMillis - lookBack.toMillis()));
  }

  private void save() {
    lifecycle.store.write(STORED, announced.isEmpty() ? null : new Announced(announced));
  }
}
