package rebateadvisor.app.ledger.past;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.input.InputValidator;
import rebateadvisor.app.ledger.TablesTimeline;
import rebateadvisor.app.models.catalog.Routes;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Book;

/**
 * Finds the books that an event concerned at its own time, as {@link InputValidator} does for the
 * present.
 */
public final class PastRoutes {
  private final Map<String, NavigableMap<Long, Optional<Book>>> versionsByBook = new HashMap<>();
  private final NavigableSet<Long> changes = new TreeSet<>(List.of(Long.MIN_VALUE));
  private final Map<Long, Routes> routesByStart = new HashMap<>();
  private final Map<String, String> bookByListed = new HashMap<>();

  /** From this time the book is as given, or with null retired. Call it before {@link #booksOf}. */
  public void add(String name, long fromNanos, @Nullable Book book) {
    versionsByBook
        .computeIfAbsent(name, unused -> new TreeMap<>())
        .put(fromNanos, Optional.ofNullable(book));
    changes.add(fromNanos);
  }

  /** Sends a series' events to this book at any time. Call it before {@link #booksOf}. */
  public void list(String book, String symbol) {
    bookByListed.putIfAbsent(symbol, book);
  }

  /** Throws {@link BadEventException} for an event that the service would reject. */
  public List<String> booksOf(Event event) {
    Long start = changes.floor(event.tsNanos());
    List<String> books;
    do {
      books =
          InputValidator.route(
                  routesByStart.computeIfAbsent(requireNonNull(start), this::routesAt), event)
              .books();
      start = changes.higher(start);
    } while (books.isEmpty()
        && start != null
        && start - event.tsNanos() <= TablesTimeline.AHEAD_OF_MODEL.toNanos());
    return books;
  }

  private Routes routesAt(long tsNanos) {
    Routes routes = new Routes();
    for (NavigableMap<Long, Optional<Book>> versions : versionsByBook.values()) {
      Optional.ofNullable(versions.floorEntry(tsNanos))
          .flatMap(Map.Entry::getValue)
          .ifPresent(routes::add);
    }
    bookByListed.forEach((symbol, book) -> routes.list(book, symbol));
    return routes;
  }
}
