package rebateadvisor.app.advice.stream;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.Predicate;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import rebateadvisor.app.input.PackedEvent;
import rebateadvisor.app.input.topic.KafkaBookStore;
import rebateadvisor.app.state.BookStore;
import rebateadvisor.app.state.StoredFormat;
import rebateadvisor.precompute.events.EventJson;
import rebateadvisor.solver.market.Event;
import rebateadvisor.solver.model.Side;

/**
 * Keeps the events behind each {@link BookState} in a changelogged store.
 *
 * <pre>
 * key    book|quote|symbol    book|usable|symbol    book|status|symbol
 *        book|position|symbol|maker    book|maker_quote|symbol|maker
 *          book|queue|symbol|maker|side, the {@linkplain OrderArrivals#arrivals arrival} of an order
 *        book|fills|name, with values of {@link SeenFills}
 * value  format (1 byte) | arrival, epoch ms (8 bytes) | a {@link PackedEvent}
 * </pre>
 *
 * <p>{@code usable} is the last quote with a spread, written when a quote without one replaces it.
 */
record AdviceStore(KeyValueStore<String, byte[]> store) {
  static final String NAME = "latest";
  private static final String FILLS = "fills";
  private static final String QUEUE = "queue";

  private static final StoredFormat FORMAT = StoredFormat.of("the advice store");

  /** One stored event. */
  record Kept(String book, Event event, long arrivalMillis, boolean ofQueue) {}

  void keep(String book, Event event, byte[] packed, long arrivalMillis) {
    if (event instanceof Event.TwoSided
        || event instanceof Event.Status
        || event instanceof Event.Position) {
      put(key(book, event), packed, arrivalMillis);
    }
  }

  /** The last usable quote goes too, or it would stand again after a restart. */
  void end(String book, Event.TwoSided quote) {
    store.delete(key(book, quote));
    if (quote instanceof Event.Quote) {
      store.delete(book + "|usable|" + quote.symbol());
    }
  }

  /** Where a book's fills are kept, and whatever else is no event. */
  BookStore fills(String book) {
    return new KafkaBookStore(store, book + "|" + FILLS);
  }

  /** For an event that a {@link BookState} keeps. */
  private static String key(String book, Event event) {
    if (event instanceof Event.OfMaker own) {
      String kind = own instanceof Event.Position ? "|position|" : "|maker_quote|";
      return book + kind + own.symbol() + "|" + own.maker();
    }
    return book
        + (event instanceof Event.Quote ? "|quote|" : "|status|")
        + ((Event.OfOption) event).symbol();
  }

  void keepArrival(String book, Event.MakerQuote arrival, long arrivalMillis) {
    Side side = arrival.has(Side.BID) ? Side.BID : Side.ASK;
    put(
        String.join("|", book, QUEUE, arrival.symbol(), arrival.maker(), side.label()),
        EventJson.write(arrival),
        arrivalMillis);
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
      while (entries.hasNext()) {
        KeyValue<String, byte[]> entry = entries.next();
        String[] key = entry.key.split("\\|", 3);
        if (key[1].equals("usable")) {
          all.addFirst(decode(key[0], entry.value));
        } else if (key[1].equals(QUEUE)) {
          Kept arrival = decode(key[0], entry.value);
          all.addLast(new Kept(key[0], arrival.event, arrival.arrivalMillis, true));
        } else if (!key[1].equals(FILLS)) {
          all.addLast(decode(key[0], entry.value));
        }
      }
    }
    return List.copyOf(all);
  }

  void forget(String book) {
    forgetIf(book, true, event -> true);
  }

  void forgetMakers(String book, Predicate<String> which) {
    forgetIf(book, false, event -> event instanceof Event.OfMaker own && which.test(own.maker()));
  }

  /** Says whether it had anything of them. */
  boolean forgetSymbols(String book, Predicate<String> which) {
    return forgetIf(book, false, event -> which.test(((Event.OfOption) event).symbol()));
  }

  private boolean forgetIf(String book, boolean fillsToo, Predicate<Event> which) {
    List<String> keys = new ArrayList<>();
    try (KeyValueIterator<String, byte[]> entries =
        store.prefixScan(book + "|", new StringSerializer())) {
      entries.forEachRemaining(
          entry -> {
            if (entry.key.startsWith(book + "|" + FILLS + "|")
                ? fillsToo
                : which.test(decode(book, entry.value).event())) {
              keys.add(entry.key);
            }
          });
    }
    keys.forEach(store::delete);
    return !keys.isEmpty();
  }

  static Kept decode(String book, byte[] value) {
    return FORMAT.read(
        value,
        bytes -> {
          long arrivalMillis = bytes.getLong();
          return new Kept(
              book, PackedEvent.unpack(StoredFormat.rest(bytes)).event(), arrivalMillis, false);
        });
  }

  private void put(String key, byte[] packed, long arrivalMillis) {
    store.put(
        key,
        FORMAT.allocate(Long.BYTES + packed.length).putLong(arrivalMillis).put(packed).array());
  }
}
