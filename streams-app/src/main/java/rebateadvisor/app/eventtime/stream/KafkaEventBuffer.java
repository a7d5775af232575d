package rebateadvisor.app.eventtime.stream;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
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
 * One book's buffered events: a queue on the heap, with a state store as its journal. The store is
 * read only after a restart, or for a backlog that found no room on the heap. It holds {@link
 * EventBundle}s, so that it writes one record for many events.
 *
 * <pre>
 * key  book | 0 | its first event's time, ns (8 bytes) | offset by which that came (8 bytes)
 * </pre>
 */
final class KafkaEventBuffer implements EventBuffer, AutoCloseable {
  static final String NAME = "waiting";

  /** A longer queue falls out of the processor's cache, and is slower than the store. */
  private static final int MOST_QUEUED = 20_000;

  /** How many bundles are read from the store at a time. */
  private static final int BUNDLES_PER_READ = 32;

  /** A place in the order: by time, and then by arrival. */
  private static class Place implements Comparable<Place> {
    final long atNanos;
    final long offset;

    Place(long atNanos, long offset) {
      this.atNanos = atNanos;
      this.offset = offset;
    }

    @Override
    public int compareTo(Place other) {
      int byTime = Long.compare(atNanos, other.atNanos);
      return byTime != 0 ? byTime : Long.compare(offset, other.offset);
    }
  }

  private static final class Queued extends Place {
    final PackedEvent packed;
    final Bundle bundle;
    boolean dropped;

    Queued(long atNanos, long offset, PackedEvent packed, Bundle bundle) {
      super(atNanos, offset);
      this.packed = packed;
      this.bundle = bundle;
    }
  }

  /** A stored bundle. None of its events comes before its start. */
  private static final class Bundle {
    final Bytes key;
    final Place start;
    final List<Queued> queued = new ArrayList<>();

    Bundle(Bytes key, Place start) {
      this.key = key;
      this.start = start;
    }
  }

  private final KeyValueStore<Bytes, byte[]> store;
  private final byte[] book;
  private final LongSupplier offset;
  private final AtomicLong heapRoom;
  private final NavigableSet<Place> queue = new TreeSet<>();
  private final Set<Bytes> queuedKeys = new HashSet<>();
  private long size;

  /** An event that was read again has no offset of its own, and one record may hold two. */
  private long lastOffset = -1;

  /** The start of the first bundle that is in the store alone; null if all are in the queue. */
  private @Nullable Place unqueuedFrom;

  /**
   * The bundle that may take the next event, with its stored bytes and the events not yet in them.
   */
  private @Nullable Bundle open;

  private byte[] openBytes = EventBundle.empty();
  private final List<EventBundle.Entry> unstored = new ArrayList<>();
  private int unstoredBytes;
  private boolean storesLater;
  private boolean openIsQueued;

  /**
   * @param offset that of the record in hand
   * @param heapRoom how many more events the instance's books may queue, unless they are due
   */
  KafkaEventBuffer(
      KeyValueStore<Bytes, byte[]> store, String book, LongSupplier offset, AtomicLong heapRoom) {
    this.store = store;
    this.book = book.getBytes(UTF_8);
    this.offset = offset;
    this.heapRoom = heapRoom;
  }

  @Override
  public void open(Consumer<BufferedEvent> left) {
    try (KeyValueIterator<Bytes, byte[]> bundles = storedFrom(new Place(0, 0))) {
      bundles.forEachRemaining(
          bundle -> {
            leaveUnqueued(startOf(bundle.key));
            for (EventBundle.Entry entry : EventBundle.entries(bundle.value)) {
              lastOffset = Math.max(lastOffset, entry.offset());
              size++;
              left.accept(
                  new BufferedEvent(entry.atNanos(), PackedEvent.unpack(entry.packed()).event()));
            }
          });
    }
  }

  @Override
  public void add(long atNanos, PackedEvent packed) {
    long atOffset = Math.max(offset.getAsLong(), lastOffset + 1);
    lastOffset = atOffset;
    if (open == null
        || !EventBundle.takes(openBytes.length + unstoredBytes, atNanos - open.start.atNanos)) {
      storeOpen();
      Place start = new Place(atNanos, atOffset);
      open = new Bundle(key(start), start);
      openBytes = EventBundle.empty();
      openIsQueued = heapRoom.get() > 0 && queue.size() < MOST_QUEUED;
      if (openIsQueued) {
        queuedKeys.add(open.key);
      } else {
        leaveUnqueued(start);
      }
    }
    unstored.add(new EventBundle.Entry(atNanos, atOffset, packed.bytes()));
    unstoredBytes += EventBundle.HEADER_BYTES + packed.bytes().length;
    size++;
    if (openIsQueued) {
      enqueue(new Queued(atNanos, atOffset, packed, open));
    }
    if (!storesLater) {
      storeOpen();
    }
  }

  /** Runs work that adds many events, and writes each bundle to the store only once. */
  void storingOnce(Runnable work) {
    storesLater = true;
    try {
      work.run();
      storeOpen();
    } finally {
      storesLater = false;
    }
  }

  private void storeOpen() {
    if (open != null && !unstored.isEmpty()) {
      openBytes = EventBundle.plus(openBytes, unstored);
      store.put(open.key, openBytes);
      unstored.clear();
      unstoredBytes = 0;
    }
  }

  @Override
  public long size() {
    return size;
  }

  @Override
  public boolean visit(
      long fromNanos, long toNanos, boolean remove, Predicate<BufferedEvent> visitor) {
    storeOpen();
    Set<Bundle> changed = new HashSet<>();
    Queued next = after(new Place(fromNanos, -1), toNanos);
    while (next != null && visitor.test(new BufferedEvent(next.atNanos, next.packed.event()))) {
      if (remove) {
        queue.remove(next);
        next.dropped = true;
        changed.add(next.bundle);
      }
      next = after(next, toNanos);
    }
    changed.forEach(this::save);
    return next == null;
  }

  /** The event that follows this place, if it is before that time. */
  private @Nullable Queued after(Place place, long toNanos) {
    Place next = queue.higher(place);
    while (unqueuedFrom != null
        && unqueuedFrom.atNanos < toNanos
        && (next == null || unqueuedFrom.compareTo(next) < 0)) {
      enqueueSome(unqueuedFrom);
      next = queue.higher(place);
    }
    return next != null && next.atNanos < toNanos ? (Queued) next : null;
  }

  private void enqueueSome(Place from) {
    open = null;
    try (KeyValueIterator<Bytes, byte[]> bundles = storedFrom(from)) {
      for (int read = 0; read < BUNDLES_PER_READ && bundles.hasNext(); read++) {
        KeyValue<Bytes, byte[]> stored = bundles.next();
        if (queuedKeys.add(stored.key)) {
          Bundle bundle = new Bundle(stored.key, startOf(stored.key));
          for (EventBundle.Entry entry : EventBundle.entries(stored.value)) {
            enqueue(
                new Queued(
                    entry.atNanos(), entry.offset(), PackedEvent.unpack(entry.packed()), bundle));
          }
        }
      }
      unqueuedFrom = bundles.hasNext() ? startOf(bundles.next().key) : null;
    }
  }

  private void enqueue(Queued event) {
    queue.add(event);
    event.bundle.queued.add(event);
    heapRoom.decrementAndGet();
  }

  private void leaveUnqueued(Place start) {
    if (unqueuedFrom == null || start.compareTo(unqueuedFrom) < 0) {
      unqueuedFrom = start;
    }
  }

  /** Writes what is left of a bundle. */
  private void save(Bundle bundle) {
    int before = bundle.queued.size();
    bundle.queued.removeIf(event -> event.dropped);
    size -= before - bundle.queued.size();
    heapRoom.addAndGet(before - bundle.queued.size());
    byte[] bytes =
        EventBundle.plus(
            EventBundle.empty(),
            bundle.queued.stream()
                .map(
                    event ->
                        new EventBundle.Entry(event.atNanos, event.offset, event.packed.bytes()))
                .toList());
    if (bundle.queued.isEmpty()) {
      queuedKeys.remove(bundle.key);
    }
    store.put(bundle.key, bundle.queued.isEmpty() ? null : bytes);
    if (bundle.equals(open)) {
      open = null;
    }
  }

  private KeyValueIterator<Bytes, byte[]> storedFrom(Place from) {
    return store.range(key(from), key(new Place(Long.MAX_VALUE, Long.MAX_VALUE)));
  }

  private Place startOf(Bytes key) {
    ByteBuffer bytes = ByteBuffer.wrap(key.get()).position(book.length + 1);
    return new Place(bytes.getLong(), bytes.getLong());
  }

  private Bytes key(Place start) {
    return Bytes.wrap(
        ByteBuffer.allocate(book.length + 1 + 2 * Long.BYTES)
            .put(book)
            .put((byte) 0)
            .putLong(start.atNanos)
            .putLong(start.offset)
            .array());
  }

  /** Gives back its room on the heap. The store keeps the events. */
  @Override
  public void close() {
    heapRoom.addAndGet(queue.size());
    queue.clear();
  }
}
