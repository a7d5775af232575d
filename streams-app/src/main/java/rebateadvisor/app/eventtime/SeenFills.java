package rebateadvisor.app.eventtime;

import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import rebateadvisor.app.state.BookStore;
import rebateadvisor.app.state.StoredJson;
import rebateadvisor.solver.market.Event;

/**
 * The ids of a book's latest fills, in a ring on its store, so that a fill sent twice counts once.
 */
final class SeenFills {
  private static final int REMEMBERED = 10_000;
  private static final StoredJson<Long> COUNT = StoredJson.of("fills", Long.class);
  private static final StoredJson<String> ID = StoredJson.of("fill", String.class);

  private final BookStore store;
  private final Set<String> ids = new HashSet<>();
  private long count;

  SeenFills(BookStore store) {
    this.store = store;
    count = store.read(COUNT).orElse(0L);
    for (int slot = 0; slot < Math.min(count, REMEMBERED); slot++) {
      store.read(name(slot)).ifPresent(ids::add);
    }
  }

  /** Notes the fill, and says whether it is new. One with no id always is. */
  boolean add(Event.Fill fill) {
    if (fill.id() == null) {
      return true;
    }
    // Both sides of a trade may carry its id, and feeds number their fills afresh each day.
    String id =
        String.join(
            "|",
            Long.toString(TimeUnit.NANOSECONDS.toDays(fill.tsNanos())),
            fill.symbol(),
            fill.side().label(),
            fill.maker(),
            fill.id());

    if (!ids.add(id)) {
      return false;
    }
    store.read(name(count)).ifPresent(ids::remove);
    store.write(name(count), id);
    store.write(COUNT, ++count);
    return true;
  }

  void forget() {
    for (int slot = 0; slot < Math.min(count, REMEMBERED); slot++) {
      store.remove(name(slot));
    }
    store.remove(COUNT);
    ids.clear();
    count = 0;
  }

  private static StoredJson<String> name(long number) {
    return ID.withId(number % REMEMBERED);
  }
}
