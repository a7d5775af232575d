package rebateadvisor.app.catalog;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.InvalidInputException;

/**
 * The books in service. Any thread may read it, without locking. A reader of tables holds a {@link
 * #lease}, so that replacing them never unmaps memory under it.
 */
public final class Catalog implements AutoCloseable {
  private final Map<String, ServedBook> byName = new ConcurrentHashMap<>();
  private final Map<String, ServedBook> bySymbol = new ConcurrentHashMap<>();

  /** Puts the book in service in place of any earlier version, and takes over its tables. */
  public synchronized void install(ServedBook served) {
    String name = served.book().name();
    for (String symbol : served.symbols()) {
      ServedBook owner = bySymbol.get(symbol);
      if (owner != null && !owner.book().name().equals(name)) {
        served.tables().close();
        throw new InvalidInputException(
            "a symbol must be in one book only, but %s is in both %s and %s"
                .formatted(symbol, owner.book().name(), name));
      }
    }
    served.symbols().forEach(symbol -> bySymbol.put(symbol, served));
    release(byName.put(name, served));
  }

  /** The version in service. Its tables may close at any moment: {@link #lease} it to read them. */
  public @Nullable ServedBook current(String book) {
    return byName.get(book);
  }

  /** The book that the event concerns, if one is in service. */
  public @Nullable ServedBook bookOf(Event event) {
    return event instanceof Event.OfOption ofOption
        ? bySymbol.get(ofOption.symbol())
        : byName.get(((Event.Underlying) event).book());
  }

  /** The version in service, with a reference to its tables that the caller must close. */
  public @Nullable ServedBook lease(String book) {
    while (true) {
      ServedBook served = byName.get(book);
      if (served == null || served.tables().retain()) {
        return served;
      }
    }
  }

  public List<ServedBook> books() {
    return List.copyOf(byName.values());
  }

  @Override
  public synchronized void close() {
    List.copyOf(byName.keySet()).forEach(name -> release(byName.remove(name)));
  }

  private void release(@Nullable ServedBook replaced) {
    if (replaced != null) {
      replaced.symbols().forEach(symbol -> bySymbol.remove(symbol, replaced));
      replaced.tables().close();
    }
  }
}
