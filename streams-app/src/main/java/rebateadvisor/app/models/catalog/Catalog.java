package rebateadvisor.app.models.catalog;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import rebateadvisor.precompute.modelfile.ModelVersion;
import rebateadvisor.precompute.tables.Tables;
import rebateadvisor.solver.model.Model;

/**
 * The tables that this instance serves now, by book. The table installer's thread puts them in;
 * stream and HTTP threads read them, without locking. A reader of tables holds a {@link #lease}, so
 * that replacing them never unmaps memory under it.
 */
public final class Catalog implements AutoCloseable {
  private final Map<String, ServedBook> byName = new ConcurrentHashMap<>();
  private final Set<String> retired = ConcurrentHashMap.newKeySet();

  /** Puts the book in service in place of any earlier version, and takes over its tables. */
  public void install(ServedBook served) {
    retired.remove(served.book().name());
    release(byName.put(served.book().name(), served));
  }

  public void retire(String book) {
    retired.add(book);
    release(byName.remove(book));
  }

  /** Lets go of a book that is still in service, but on other instances. */
  public void drop(String book) {
    release(byName.remove(book));
  }

  /** Says that a retired book is back, though its tables are not here yet. */
  public void expect(String book) {
    retired.remove(book);
  }

  public boolean isRetired(String book) {
    return retired.contains(book);
  }

  /** The version in service. Its tables may close at any moment: {@link #lease} it to read them. */
  public @Nullable ServedBook current(String book) {
    return byName.get(book);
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

  /**
   * A model's schedule: from the tables in service if they are the model's, or else from those that
   * {@code open} gives.
   */
  public PaySchedule scheduleOf(Model model, Function<Model, Tables> open) {
    ServedBook served = lease(model.book().name());
    if (served != null) {
      try (Tables tables = served.tables()) {
        if (served.version().equals(ModelVersion.of(model))) {
          return PaySchedule.of(tables);
        }
      }
    }
    try (Tables tables = open.apply(model)) {
      return PaySchedule.of(tables);
    }
  }

  @Override
  public void close() {
    List.copyOf(byName.keySet()).forEach(name -> release(byName.remove(name)));
  }

  private static void release(@Nullable ServedBook replaced) {
    if (replaced != null) {
      replaced.tables().close();
    }
  }
}
