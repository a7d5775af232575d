package rebateadvisor.app.ledger.past;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiPredicate;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.input.PackedEvent;
import rebateadvisor.app.models.ModelPeriod;
import rebateadvisor.precompute.events.BadEventException;
import rebateadvisor.precompute.marketdata.EventFiles;
import rebateadvisor.precompute.marketdata.rows.EventRow;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Book;

/**
 * Several books' recorded events, each routed to the book that it concerned at its own time.
 * Closing it removes its temporary file.
 */
public final class RecordedBooks implements AutoCloseable {
  private static final int MAX_NAMED = 5;

  private final Spool spool = new Spool();
  private final PastRoutes routes = new PastRoutes();
  private final Map<String, BookEvents> byBook = new TreeMap<>();
  private long skipped;
  private final List<String> doubts = new ArrayList<>();
  private final List<Event.Listing> listings = new ArrayList<>();
  private long strays;
  private @Nullable String firstStray;
  private final Set<String> straySymbols = new LinkedHashSet<>();
  private long rejected;
  private @Nullable String firstRejection;

  /** Adds a book, with the model of each version in its periods. */
  public void addBook(String name, List<ModelPeriod> periods, Function<String, Book> bookOf) {
    byBook.put(name, new BookEvents(spool, byBook.size()));
    for (ModelPeriod period : periods) {
      Book book = period.version() == null ? null : bookOf.apply(period.version());
      routes.add(name, period.fromNanos(), book);
    }
  }

  /** Keeps the listed series' events too. Call it before reading. */
  void list(Event.Listing listing) {
    routes.list(listing.book(), listing.symbol());
  }

  /** Those among the events that were read. */
  List<Event.Listing> listings() {
    return listings;
  }

  public BookEvents of(String book) {
    return requireNonNull(byBook.get(book));
  }

  /** Throws {@link BadEventException} for an event that the service would reject. */
  public List<String> booksOf(Event event) {
    return routes.booksOf(event);
  }

  private void route(Event event, EventRow row, BiPredicate<String, Event> wanted) {
    List<String> books;
    try {
      books = routes.booksOf(event);
    } catch (BadEventException e) {
      reject(row, e.getMessage(), e.withdrawal(), wanted);
      return;
    }
    skipped += books.isEmpty() ? 1 : 0;
    if (books.isEmpty() && event instanceof Event.OfMaker own) {
      firstStray = strays++ == 0 ? row.place() : firstStray;
      if (straySymbols.size() < MAX_NAMED) {
        straySymbols.add(BadEventException.shown(own.symbol()));
      }
    }
    for (String book : books) {
      if (wanted.test(book, event)) {
        of(book).add(PackedEvent.of(event));
      }
    }
  }

  /** Reads files to their end. A line that the service would reject is left out and counted. */
  public void read(EventFiles files, BiPredicate<String, Event> wanted) {
    for (EventRow row = files.next(); row != null; row = files.next()) {
      Event event = row.event();
      if (event == null) {
        reject(row, row.problem(), row.withdrawal(), wanted);
        continue;
      }
      if (event instanceof Event.Listing listing) {
        listings.add(listing);
      }
      route(event, row, wanted);
    }
    doubts.addAll(files.warnings());
  }

  private void reject(
      EventRow row,
      @Nullable String problem,
      @Nullable Event withdrawal,
      BiPredicate<String, Event> wanted) {
    if (rejected++ == 0) {
      firstRejection = row.place() + ": " + problem;
    }
    if (withdrawal != null) {
      route(withdrawal, row, wanted);
    }
  }

  /** How many events were of no book. */
  public long skipped() {
    return skipped;
  }

  /** About the lines that were left out. */
  public List<String> warnings() {
    List<String> warnings = new ArrayList<>(doubts);
    if (rejected > 0) {
      warnings.add(
          "left out %s that the service rejects; the first: %s"
              .formatted(rejected == 1 ? "1 record" : rejected + " records", firstRejection));
    }
    if (strays > 0) {
      warnings.add(
          "makers' events that name no option or book known here, and were left out: %s; the first: %s; they name %s%s. An option that was renamed, as after a split, needs a listing"
              .formatted(
                  strays,
                  firstStray,
                  String.join(", ", straySymbols),
                  straySymbols.size() < MAX_NAMED ? "" : " and perhaps more"));
    }
    return warnings;
  }

  @Override
  public void close() {
    spool.close();
  }
}
