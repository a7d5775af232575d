package rebateadvisor.app.eventtime;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.databind.JsonNode;
import java.util.LinkedHashSet;
import java.util.Set;
import rebateadvisor.app.state.BookStore;
import rebateadvisor.app.state.Json;
import rebateadvisor.app.state.StoredJson;
import rebateadvisor.precompute.feed.RecentFillIds;
import rebateadvisor.solver.market.Event;

/** A book's {@link RecentFillIds}, kept in its store as a queue of numbered entries. */
final class SeenFills implements RecentFillIds.Journal {
  private static final StoredJson<Numbers> NUMBERS =
      StoredJson.of("fills", Numbers.class).then(SeenFills::fromRing);
  private static final StoredJson<String> ENTRY = StoredJson.of("fill", String.class);
  private static final long RING_SLOTS = 10_000;

  /** The entries are those from {@code first} up to but not including {@code next}. */
  private record Numbers(@JsonProperty("first") long first, @JsonProperty("next") long next) {}

  private final BookStore store;
  private RecentFillIds ids;
  private Numbers numbers;

  SeenFills(BookStore store) {
    this.store = store;
    numbers = store.read(NUMBERS).orElse(new Numbers(0, 0));
    Set<String> kept = new LinkedHashSet<>();
    for (long number = numbers.first; number < numbers.next; number++) {
      store.read(ENTRY.withId(number)).ifPresent(kept::add);
    }
    ids = new RecentFillIds(kept, this);
  }

  /** Version 1 was a count of fills, whose entries went round a ring. */
  private static JsonNode fromRing(JsonNode count) {
    return Json.tree(new Numbers(0, Math.min(count.asLong(), RING_SLOTS)));
  }

  boolean repeats(Event.Fill fill, long earliestNanos) {
    return ids.repeats(fill, earliestNanos);
  }

  @Override
  public void added(String key) {
    store.write(ENTRY.withId(numbers.next), key);
    numbers = new Numbers(numbers.first, numbers.next + 1);
    store.write(NUMBERS, numbers);
  }

  @Override
  public void removedOldest() {
    store.remove(ENTRY.withId(numbers.first));
    numbers = new Numbers(numbers.first + 1, numbers.next);
    store.write(NUMBERS, numbers);
  }

  void forget() {
    while (numbers.first < numbers.next) {
      removedOldest();
    }
    store.remove(NUMBERS);
    numbers = new Numbers(0, 0);
    ids = new RecentFillIds(Set.of(), this);
  }
}
