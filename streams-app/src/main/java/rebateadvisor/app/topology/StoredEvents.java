package rebateadvisor.app.topology;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.function.LongSupplier;
import java.util.function.Predicate;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import rebateadvisor.app.order.Waiting;
import rebateadvisor.app.order.WaitingEvents;
import rebateadvisor.app.store.UnknownFormatException;
import rebateadvisor.precompute.marketdata.EventJson;

/**
 * One book's part of the store of waiting events.
 *
 * <pre>
 * key    book | 0 | event time, ns (8 bytes) | offset by which it came (8 bytes)
 * value  format (1 byte) | the event's JSON
 * </pre>
 */
final class StoredEvents implements WaitingEvents {
  static final String NAME = "waiting";

  private final KeyValueStore<Bytes, byte[]> store;
  private final byte[] book;
  private final LongSupplier offset;

  StoredEvents(KeyValueStore<Bytes, byte[]> store, String book, LongSupplier offset) {
    this.store = store;
    this.book = book.getBytes(UTF_8);
    this.offset = offset;
  }

  @Override
  public void add(long atNanos, byte[] json) {
    store.put(
        key(atNanos, offset.getAsLong()),
        ByteBuffer.allocate(1 + json.length).put(UnknownFormatException.FORMAT).put(json).array());
  }

  @Override
  public boolean visit(long fromNanos, long toNanos, boolean remove, Predicate<Waiting> visitor) {
    if (toNanos <= fromNanos) {
      return true;
    }
    try (KeyValueIterator<Bytes, byte[]> entries =
        store.range(key(fromNanos, 0), key(toNanos - 1, Long.MAX_VALUE))) {
      while (entries.hasNext()) {
        KeyValue<Bytes, byte[]> entry = entries.next();
        UnknownFormatException.check("a waiting event", entry.value[0]);
        long atNanos = ByteBuffer.wrap(entry.key.get()).getLong(book.length + 1);
        if (!visitor.test(
            new Waiting(
                atNanos,
                EventJson.parse(Arrays.copyOfRange(entry.value, 1, entry.value.length))))) {
          return false;
        }
        if (remove) {
          store.put(entry.key, null);
        }
      }
    }
    return true;
  }

  private Bytes key(long tsNanos, long offset) {
    return Bytes.wrap(
        ByteBuffer.allocate(book.length + 1 + 2 * Long.BYTES)
            .put(book)
            .put((byte) 0)
            .putLong(tsNanos)
            .putLong(offset)
            .array());
  }
}
