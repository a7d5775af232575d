package rebateadvisor.app.models.catalog;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.HedgeInstrument;
import rebateadvisor.solver.model.InvalidInputException;
import rebateadvisor.solver.model.Option;
import rebateadvisor.solver.model.Symbols;

/**
 * Which book each event belongs to. It is ahead of the {@link Catalog}, so that no event is skipped
 * while a new book's tables are being built. Any thread may read it, without locking.
 */
public final class Routes {
  private static final int MAX_BOOKS = 10_000;

  private final int maxBooks;
  private final Map<String, Book> byName = new ConcurrentHashMap<>();
  private final Map<String, Book> bySymbol = new ConcurrentHashMap<>();

  /** Series that are listed, and in no model yet. */
  private final Map<String, String> bookByListed = new ConcurrentHashMap<>();

  private final Joins joins = new Joins();

  public Routes() {
    this(MAX_BOOKS);
  }

  Routes(int maxBooks) {
    this.maxBooks = maxBooks;
  }

  /** Refuses one book too many, or a book with a symbol that another book has. */
  public void checkFree(Book book) {
    if (byName.size() >= maxBooks && !byName.containsKey(book.name())) {
      throw new InvalidInputException(
          "at most %s books may be in service, but %s is one more; retire another first"
              .formatted(maxBooks, book.name()));
    }
    for (String symbol : symbols(book)) {
      Book owner = bySymbol.get(symbol);
      if (owner != null && !owner.name().equals(book.name())) {
        throw new InvalidInputException(
            "a symbol must be in one book only, but %s is in both %s and %s"
                .formatted(symbol, owner.name(), book.name()));
      }
    }
  }

  /** Adds the book in place of any earlier version. */
  public synchronized void add(Book book) {
    checkFree(book);
    Set<String> symbols = symbols(book);
    symbols.forEach(symbol -> bySymbol.put(symbol, book));
    byName.put(book.name(), book);
    bookByListed.keySet().removeAll(symbols);
    bySymbol
        .entrySet()
        .removeIf(
            route ->
                route.getValue().name().equals(book.name()) && !symbols.contains(route.getKey()));
  }

  public synchronized void remove(String book) {
    byName.remove(book);
    bySymbol.values().removeIf(owner -> owner.name().equals(book));
    bookByListed.values().removeIf(book::equals);
  }

  /** Sends a series' events to the book ahead of its model, unless another book has it. */
  public void list(String book, String symbol) {
    bookByListed.putIfAbsent(symbol, book);
  }

  public void unlist(String book, String symbol) {
    bookByListed.remove(symbol, book);
  }

  public List<Book> books() {
    return List.copyOf(byName.values());
  }

  public Joins joins() {
    return joins;
  }

  /** The book that has this canonical symbol, or has had it listed. */
  public @Nullable Book bookOf(String symbol) {
    // In this order, as a symbol enters the one map before it leaves the other.
    String listedIn = bookByListed.get(symbol);
    Book book = bySymbol.get(symbol);
    return book != null || listedIn == null ? book : byName.get(listedIn);
  }

  /** The books whose quotes it ends. */
  public List<String> booksOf(Event.CancelAll cancel) {
    return cancel.book() == null
        ? List.copyOf(byName.keySet())
        : Stream.of(cancel.book()).filter(byName::containsKey).toList();
  }

  /** Whether it is a position in a hedge instrument. */
  public boolean isOfHedge(Event event) {
    Book book = bookOf(event);
    return book != null
        && event instanceof Event.Position position
        && isHedge(book, position.symbol());
  }

  public @Nullable Book bookOf(Event event) {
    if (!(event instanceof Event.OfOption ofOption)) {
      return byName.get(((Event.OfBook) event).book());
    }
    Book book = bookOf(ofOption.symbol());
    // Of a hedge instrument only positions matter: its market is not the book's.
    return book == null || event instanceof Event.Position || !isHedge(book, ofOption.symbol())
        ? book
        : null;
  }

  private static boolean isHedge(Book book, String symbol) {
    for (HedgeInstrument hedge : book.roster().hedges()) {
      if (Symbols.canonical(hedge.symbol()).equals(symbol)) {
        return true;
      }
    }
    return false;
  }

  /** Those of its options and hedge instruments, canonical. */
  public static Set<String> symbols(Book book) {
    return Stream.concat(
            book.options().stream().map(Option::symbol),
            book.roster().hedges().stream().map(HedgeInstrument::symbol))
        .map(Symbols::canonical)
        .collect(Collectors.toCollection(LinkedHashSet::new));
  }
}
