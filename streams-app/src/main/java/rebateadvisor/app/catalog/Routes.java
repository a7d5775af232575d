package rebateadvisor.app.catalog;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.InvalidInputException;
import rebateadvisor.solver.model.Option;
import rebateadvisor.solver.model.Symbols;

/**
 * Which book each event belongs to. It is ahead of the {@link Catalog}, so that no event is skipped
 * while a new book's tables are being built. Any thread may read it, without locking.
 */
public final class Routes {
  private final Map<String, Book> byName = new ConcurrentHashMap<>();
  private final Map<String, Book> bySymbol = new ConcurrentHashMap<>();

  /** Refuses a book with a symbol that another book has. */
  public void checkFree(Book book) {
    for (Option option : book.options()) {
      Book owner = bySymbol.get(Symbols.canonical(option.symbol()));
      if (owner != null && !owner.name().equals(book.name())) {
        throw new InvalidInputException(
            "a symbol must be in one book only, but %s is in both %s and %s"
                .formatted(option.symbol(), owner.name(), book.name()));
      }
    }
  }

  /** Adds the book in place of any earlier version. */
  public synchronized void add(Book book) {
    checkFree(book);
    book.options().forEach(option -> bySymbol.put(Symbols.canonical(option.symbol()), book));
    byName.put(book.name(), book);
    bySymbol.values().removeIf(owner -> owner.name().equals(book.name()) && !owner.equals(book));
  }

  public synchronized void remove(String book) {
    byName.remove(book);
    bySymbol.values().removeIf(owner -> owner.name().equals(book));
  }

  public @Nullable Book bookOf(Event event) {
    return event instanceof Event.OfOption ofOption
        ? bySymbol.get(ofOption.symbol())
        : byName.get(((Event.Underlying) event).book());
  }
}
