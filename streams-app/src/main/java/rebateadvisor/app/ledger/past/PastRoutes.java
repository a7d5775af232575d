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

  /** From this time the book is as given, or with null retired. Call it before {@link #booksOf}. */
  public void add(String name, long fromNanos, @Nullable Book book) {
    versionsByBook
        .computeIfAbsent(name, unused -> new TreeMap<>())
        .put(fromNanos, Optional.ofNullable(book));
    changes.add(fromNanos);
  }

  /** Throws {@link BadEventException} for an event that the service would reject. */
  public List<String> booksOf(Event event) {
    return InputValidator.route(
            routesByStart.computeIfAbsent(
                requireNonNull(changes.floor(event.tsNanos())), this::routesAt),
            event)
        .books();
  }

  private Routes routesAt(long tsNanos) {
    Routes routes = new Routes();
    for (NavigableMap<Long, Optional<Book>> versions : versionsByBook.values()) {
      Optional.ofNullable(versions.floorEntry(tsNanos))
          .flatMap(Map.Entry::getValue)
          .ifPresent(routes::add);
    }
    return routes;
  }
}
