package rebateadvisor.app.advice.stream;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.Predicate;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import rebateadvisor.app.input.PackedEvent;
import rebateadvisor.app.state.StoredFormat;
import rebateadvisor.precompute.events.EventJson;
import rebateadvisor.solver.market.Event;

/**
 * Keeps the events behind each {@link BookState} in a changelogged store.
 *
 * <pre>
 * key    book|quote|symbol    book|usable|symbol    book|status|symbol
 *        book|position|symbol|maker    book|maker_quote|symbol|maker
 * value  format (1 byte) | arrival, epoch ms (8 bytes) | a {@link PackedEvent}
 * </pre>
 *
 * <p>{@code usable} is the last quote with a spread, written when a quote without one replaces it.
 */
final class AdviceStore {
  static final String NAME = "latest";

  private static final StoredFormat FORMAT = StoredFormat.of("the advice store");

  private final KeyValueStore<String, byte[]> store;

  /** One stored event. */
  record Kept(String book, Event event, long arrivalMillis) {}

  AdviceStore(KeyValueStore<String, byte[]> store) {
    this.store = store;
  }

  void keep(String book, Event event, byte[] packed, long arrivalMillis) {
    if (event instanceof Event.Quote quote) {
      put(book + "|quote|" + quote.symbol(), packed, arrivalMillis);
    } else if (event instanceof Event.Status status) {
      put(book + "|status|" + status.symbol(), packed, arrivalMillis);
    } else if (event instanceof Event.MakerQuote own) {
      put(book + "|maker_quote|" + own.symbol() + "|" + own.maker(), packed, arrivalMillis);
    } else if (event instanceof Event.Position position) {
      put(book + "|position|" + position.symbol() + "|" + position.maker(), packed, arrivalMillis);
    }
  }

  void keepUsable(String book, Event.Quote quote, long arrivalMillis) {
    put(book + "|usable|" + quote.symbol(), EventJson.write(quote), arrivalMillis);
  }

  /**
   * Everything stored, an option's last usable quote before its standing one, since they may share
   * a time.
   */
  List<Kept> all() {
    Deque<Kept> all = new ArrayDeque<>();
    try (KeyValueIterator<String, byte[]> entries = store.all()) {
      entries.forEachRemaining(
          entry -> {
            String[] key = entry.key.split("\\|", 3);
            Kept kept = decode(key[0], entry.value);
            if (key[1].equals("usable")) {
              all.addFirst(kept);
            } else {
              all.addLast(kept);
            }
          });
    }
    return List.copyOf(all);
  }

  void forget(String book) {
    forgetIf(book, event -> true);
  }

  void forgetMakers(String book, Predicate<String> which) {
    forgetIf(book, event -> event instanceof Event.OfMaker own && which.test(own.maker()));
  }

  private void forgetIf(String book, Predicate<Event> which) {
    List<String> keys = new ArrayList<>();
    try (KeyValueIterator<String, byte[]> entries =
        store.prefixScan(book + "|", new StringSerializer())) {
      entries.forEachRemaining(
          entry -> {
            if (which.test(decode(book, entry.value).event())) {
              keys.add(entry.key);
            }
          });
    }
    keys.forEach(store::delete);
  }

  static Kept decode(String book, byte[] value) {
    return FORMAT.read(
        value,
        bytes -> {
          long arrivalMillis = bytes.getLong();
          return new Kept(
              book, PackedEvent.unpack(StoredFormat.rest(bytes)).event(), arrivalMillis);
        });
  }

  private void put(String key, byte[] packed, long arrivalMillis) {
    store.put(
        key,
        FORMAT.allocate(Long.BYTES + packed.length).putLong(arrivalMillis).put(packed).array());
  }
}
