package rebateadvisor.app.eventtime.stream;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.function.LongSupplier;
import java.util.function.Predicate;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.input.PackedEvent;
import rebateadvisor.app.input.ordering.BufferedEvent;
import rebateadvisor.app.input.ordering.EventBuffer;

/**
 * One book's part of the store of waiting events. They are kept in {@link EventBundle}s, so that a
 * cached store writes one record for many of them.
 *
 * <pre>
 * key  book | 0 | its first event's time, ns (8 bytes) | offset by which that came (8 bytes)
 * </pre>
 */
final class KafkaEventBuffer implements EventBuffer {
  static final String NAME = "waiting";

  private final KeyValueStore<Bytes, byte[]> store;
  private final byte[] book;
  private final LongSupplier offset;

  /** The bundle that may take the next event, as it is stored. */
  private @Nullable KeyValue<Bytes, byte[]> open;

  /** That of a visit under way which drops events, and whose visitor may look ahead. */
  private @Nullable Merge removing;

  KafkaEventBuffer(KeyValueStore<Bytes, byte[]> store, String book, LongSupplier offset) {
    this.store = store;
    this.book = book.getBytes(UTF_8);
    this.offset = offset;
  }

  @Override
  public void add(long atNanos, byte[] packed) {
    EventBundle.Entry entry = new EventBundle.Entry(atNanos, offset.getAsLong(), packed);
    open =
        open != null && takes(open, atNanos)
            ? KeyValue.pair(open.key, EventBundle.plus(open.value, entry))
            : KeyValue.pair(key(atNanos, entry.offset()), EventBundle.plus(null, entry));
    store.put(open.key, open.value);
  }

  private boolean takes(KeyValue<Bytes, byte[]> bundle, long atNanos) {
    long afterNanos = atNanos - first(bundle.key).atNanos();
    return afterNanos >= 0
        && afterNanos < EventBundle.SPAN_NANOS
        && bundle.value.length < EventBundle.FULL_BYTES;
  }

  @Override
  public boolean visit(
      long fromNanos, long toNanos, boolean remove, Predicate<BufferedEvent> visitor) {
    if (toNanos <= fromNanos) {
      return true;
    }
    Merge outer = removing;
    Merge merge = outer == null ? new Merge(fromNanos, toNanos) : outer.fork(toNanos);
    Map<Bytes, Read> changed = new HashMap<>();
    boolean all = true;
    removing = remove ? merge : outer;
    try (merge) {
      for (Queued next = merge.peek(); next != null; next = merge.peek()) {
        EventBundle.Entry entry = next.entry();
        if (entry.atNanos() >= fromNanos) {
          all =
              visitor.test(
                  new BufferedEvent(entry.atNanos(), PackedEvent.unpack(entry.packed()).event()));
          if (!all) {
            break;
          }
          if (remove) {
            next.from().left().removeIf(each -> each.offset() == entry.offset());
            changed.put(next.from().key(), next.from());
          }
        }
        merge.queue.remove();
      }
    } finally {
      removing = outer;
    }
    // Only now: a write could evict from the cache a bundle that the iterator has yet to reach.
    changed.values().forEach(this::save);
    return all;
  }

  private void save(Read read) {
    byte[] bundle = null;
    for (EventBundle.Entry entry : read.left()) {
      bundle = EventBundle.plus(bundle, entry);
    }
    store.put(read.key(), bundle);
    open = null;
  }

  /** What is left of a bundle that a visit has read. */
  private record Read(Bytes key, List<EventBundle.Entry> left) {}

  private record Queued(EventBundle.Entry entry, Read from) {}

  /** Puts overlapping bundles in order, reading each only when its first event is due. */
  private final class Merge implements AutoCloseable {
    final PriorityQueue<Queued> queue = new PriorityQueue<>(Comparator.comparing(Queued::entry));
    private final long toNanos;
    private @Nullable KeyValueIterator<Bytes, byte[]> bundles;
    private @Nullable KeyValue<Bytes, byte[]> unread;

    /** No event of a bundle that is yet to be queued comes before this place. */
    private EventBundle.Entry reached;

    Merge(long fromNanos, long toNanos) {
      this.toNanos = toNanos;
      reached = first(key(Math.max(0, fromNanos - EventBundle.SPAN_NANOS), 0));
    }

    /**
     * Goes on from here by itself. Most often the queue has what is sought, and no store is read.
     */
    Merge fork(long untilNanos) {
      Merge fork = new Merge(0, untilNanos);
      fork.queue.addAll(queue);
      fork.reached = reached;
      return fork;
    }

    @Nullable Queued peek() {
      while (reached.atNanos() < toNanos
          && (queue.isEmpty() || queue.element().entry().compareTo(reached) >= 0)) {
        if (bundles == null) {
          bundles =
              store.range(
                  key(reached.atNanos(), reached.offset()), key(toNanos - 1, Long.MAX_VALUE));
        }
        if (unread != null) {
          Read read = new Read(unread.key, EventBundle.entries(unread.value));
          read.left().forEach(entry -> queue.add(new Queued(entry, read)));
        }
        unread = bundles.hasNext() ? bundles.next() : null;
        reached = first(unread == null ? key(toNanos, 0) : unread.key);
      }
      Queued next = queue.peek();
      return next != null && next.entry().atNanos() < toNanos ? next : null;
    }

    @Override
    public void close() {
      if (bundles != null) {
        bundles.close();
      }
    }
  }

  /** A place in the order that none of the bundle's events comes before. */
  private EventBundle.Entry first(Bytes key) {
    ByteBuffer bytes = ByteBuffer.wrap(key.get()).position(book.length + 1);
    return new EventBundle.Entry(bytes.getLong(), bytes.getLong(), key.get());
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
