package rebateadvisor.app.input.topic;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.state.BookStore;

/** One book's part of the store of state, under keys {@code book|name}. */
public record KafkaBookStore(KeyValueStore<String, byte[]> store, String book)
    implements BookStore {
  public static final String NAME = "books";

  public static Set<String> books(KeyValueStore<String, byte[]> store) {
    Set<String> books = new TreeSet<>();
    try (KeyValueIterator<String, byte[]> entries = store.all()) {
      entries.forEachRemaining(entry -> books.add(entry.key.substring(0, entry.key.indexOf('|'))));
    }
    return books;
  }

  public void clear() {
    List<String> keys = new ArrayList<>();
    try (KeyValueIterator<String, byte[]> entries =
        store.prefixScan(book + "|", new StringSerializer())) {
      entries.forEachRemaining(entry -> keys.add(entry.key));
    }
    keys.forEach(store::delete);
  }

  @Override
  public byte @Nullable [] get(String name) {
    return store.get(book + "|" + name);
  }

  @Override
  public void put(String name, byte @Nullable [] value) {
    store.put(book + "|" + name, value);
  }
}
