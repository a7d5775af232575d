package rebateadvisor.app.input;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.state.BookStore;
import rebateadvisor.app.state.Json;
import rebateadvisor.app.state.StoredJson;
import rebateadvisor.precompute.feed.RecentFillIds;

/** Keeps a book's {@link RecentFillIds} in its store, as a queue of numbered entries. */
public final class SeenFills implements RecentFillIds.Journal {
  private static final StoredJson<Numbers> NUMBERS =
      StoredJson.of("fills", Numbers.class).then(SeenFills::fromRing);
  private static final StoredJson<Stored> ENTRY =
      StoredJson.of("fill", Stored.class).then(SeenFills::fromKey);
  private static final long RING_SLOTS = 10_000;

  /** The entries are those from {@code first} up to but not including {@code next}. */
  private record Numbers(long first, long next) {}

  private record Stored(
      String key,
      String maker,
      String symbol,
      long tsNanos,
      @Nullable Double size,
      double bought,
      @Nullable Integer fingerprint) {}

  private final BookStore store;
  private final Consumer<RecentFillIds.Entry> forgotten;
  private Numbers numbers;

  private SeenFills(BookStore store, Consumer<RecentFillIds.Entry> forgotten) {
    this.store = store;
    this.forgotten = forgotten;
    numbers = store.read(NUMBERS).orElse(new Numbers(0, 0));
  }

  /** The fills as they were left. {@code forgotten} hears of each entry that later leaves. */
  public static RecentFillIds open(BookStore store, Consumer<RecentFillIds.Entry> forgotten) {
    SeenFills journal = new SeenFills(store, forgotten);
    List<RecentFillIds.Entry> kept = new ArrayList<>();
    for (long number = journal.numbers.first; number < journal.numbers.next; number++) {
      // Advice's store may have lost an entry in a crash. A blank keeps the numbers in step.
      Stored each =
          store.read(ENTRY.withId(number)).orElse(new Stored("0|", "", "", 0, null, 0, null));
      double size = Objects.requireNonNullElse(each.size, Double.NaN);
      kept.add(
          new RecentFillIds.Entry(
              each.key,
              each.maker,
              each.symbol,
              each.tsNanos,
              size,
              each.bought,
              Objects.requireNonNullElse(each.fingerprint, 0)));
    }
    return new RecentFillIds(kept, journal);
  }

  /** Blanks the entries from this time on, so that their events count if they come again. */
  public static void forgetFrom(BookStore store, long tsNanos) {
    Numbers kept = store.read(NUMBERS).orElse(new Numbers(0, 0));
    LongStream.range(kept.first, kept.next)
        .mapToObj(ENTRY::withId)
        .filter(entry -> store.read(entry).filter(each -> each.tsNanos >= tsNanos).isPresent())
        .forEach(store::remove);
  }

  /** Version 1 was a count of fills, whose entries went round a ring. */
  private static JsonNode fromRing(JsonNode count) {
    return Json.tree(new Numbers(0, Math.min(count.asLong(), RING_SLOTS)));
  }

  /** Version 1 was the key alone. */
  private static JsonNode fromKey(JsonNode key) {
    return Json.tree(new Stored(key.asText(), "", "", 0, null, 0, null));
  }

  @Override
  public void added(RecentFillIds.Entry entry) {
    store.write(
        ENTRY.withId(numbers.next),
        new Stored(
            entry.key(),
            entry.maker(),
            entry.symbol(),
            entry.tsNanos(),
            entry.size(),
            entry.bought(),
            entry.fingerprint()));
    setNumbers(numbers.first, numbers.next + 1);
  }

  @Override
  public void removedOldest(RecentFillIds.Entry entry) {
    forgotten.accept(entry);
    store.remove(ENTRY.withId(numbers.first));
    setNumbers(numbers.first + 1, numbers.next);
  }

  private void setNumbers(long first, long next) {
    numbers = first == next ? new Numbers(0, 0) : new Numbers(first, next);
    store.write(NUMBERS, first == next ? null : numbers);
  }
}
