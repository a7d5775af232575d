package rebateadvisor.app.input.topic;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.StreamPartitioner;
import org.apache.kafka.streams.processor.api.ProcessingContext;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.StoreBuilder;
import org.apache.kafka.streams.state.Stores;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import rebateadvisor.app.config.ModelSettings;
import rebateadvisor.app.input.PackedEvent;
import rebateadvisor.app.state.StoredFormat;
import rebateadvisor.precompute.events.BadEventException;
import rebateadvisor.solver.market.Event;

/**
 * Keeps the events of symbols in no book for a while, in case a book gains them. Advice and the
 * ledger each have one on every partition of books, for its stream thread, and the routers send
 * such an event to them all. So the event is already beside whichever book gains its symbol, and
 * that book takes it once, whenever the routers hear of the change. Every {@code cancel_all} comes
 * this way too, as it may end a parked quote.
 *
 * <pre>
 * key    a number that rises
 * value  format (1 byte) | when last added to, epoch ms (8 bytes), then for each event:
 *        its Kafka timestamp (8 bytes) | length (4 bytes) | a {@link PackedEvent}
 * </pre>
 */
public final class ParkedEvents {
  public static final String NAME = "parked";

  /** The key of an event for every partition. No book's name has a bar. */
  public static final String KEY = "|";

  static final int MAX_BYTES = 32 << 20;

  /** Each event added copies its bundle, and each commit writes that again. */
  private static final int BUNDLE_BYTES = 4_096;

  private static final StoredFormat FORMAT = StoredFormat.of("a parked event");
  private static final Logger LOG = LoggerFactory.getLogger(ParkedEvents.class);

  /** Gives an event to its book, with its Kafka timestamp, and says whether it has a book. */
  public interface Taker {
    boolean take(PackedEvent packed, long sentMillis);
  }

  private record Parked(PackedEvent packed, long sentMillis) {}

  private final ProcessingContext context;
  private final KeyValueStore<Long, byte[]> store;
  private final long openedMillis;
  private long first = Long.MAX_VALUE;
  private long last;
  private long bytes;
  private boolean warned;

  public ParkedEvents(ProcessingContext context, ModelSettings settings) {
    this.context = context;
    store = context.getStateStore(NAME);
    openedMillis = context.currentSystemTimeMs();
    try (KeyValueIterator<Long, byte[]> bundles = store.all()) {
      bundles.forEachRemaining(
          bundle -> {
            first = Math.min(first, bundle.key);
            last = Math.max(last, bundle.key);
            bytes += bundle.value.length;
          });
    }
    first = Math.min(first, last);
    // A published model gains its symbols only once it is solved.
    long keepMillis = settings.lookBack().plus(settings.solveTimeout()).toMillis();
    context.schedule(
        Duration.ofSeconds(10),
        PunctuationType.WALL_CLOCK_TIME,
        nowMillis -> dropOldest(nowMillis - keepMillis));
  }

  public static StoreBuilder<KeyValueStore<Long, byte[]>> store() {
    return Stores.keyValueStoreBuilder(
            Stores.persistentKeyValueStore(NAME), Serdes.Long(), Serdes.ByteArray())
        .withCachingEnabled();
  }

  /** Sends {@link #KEY} to every partition, and it with a number to that one. Books are hashed. */
  @SuppressWarnings("removal") // Deprecated, but still the interface's one abstract method.
  public static <V> StreamPartitioner<String, V> partitioner() {
    return (topic, key, value, count) ->
        key.equals(KEY)
            ? Optional.of(IntStream.range(0, count).boxed().collect(Collectors.toSet()))
            : key.startsWith(KEY)
                ? Optional.of(Set.of(Integer.valueOf(key.substring(1))))
                : Optional.empty();
  }

  /** Parks an event that came under {@link #KEY}, unless it has a book by now. */
  public void offer(PackedEvent packed, long sentMillis, Taker books) {
    Parked event = new Parked(packed, sentMillis);
    if (taken(event, books) && !(packed.event() instanceof Event.CancelAll)) {
      return;
    }
    byte[] bundle = store.get(last);
    if (bundle != null && bundle.length >= BUNDLE_BYTES) {
      last++;
      bundle = null;
    }
    put(last, bundle, plus(bundle, event, Math.max(sentMillis, context.currentSystemTimeMs())));
    if (bytes > MAX_BYTES) {
      if (!warned) {
        LOG.warn("Over {} MiB of events have no book, so the oldest go early", MAX_BYTES >> 20);
      }
      warned = true;
      dropOldest(0);
    }
  }

  /** Offers again those sent from this time on, and then each cancel that may end one of them. */
  public void release(long sentFromMillis, Taker books) {
    List<Parked> cancels = new ArrayList<>();
    Map<String, Long> firstQuoteNanosByMaker = new HashMap<>();
    for (long number = first; number <= last; number++) {
      byte[] bundle = store.get(number);
      if (bundle == null || addedMillis(bundle) < sentFromMillis) {
        continue;
      }
      List<Parked> all = FORMAT.read(bundle, ParkedEvents::read);
      List<Parked> left = new ArrayList<>();
      for (Parked each : all) {
        if (each.packed.event() instanceof Event.CancelAll) {
          cancels.add(each);
          left.add(each);
        } else if (each.sentMillis < sentFromMillis || !taken(each, books)) {
          left.add(each);
        } else if (each.packed.event() instanceof Event.MakerQuote quote) {
          firstQuoteNanosByMaker.merge(quote.maker(), quote.tsNanos(), Math::min);
        }
      }
      if (left.size() < all.size()) {
        byte[] rest = null;
        for (Parked each : left) {
          rest = plus(rest, each, addedMillis(bundle));
        }
        put(number, bundle, rest);
      }
    }
    for (Parked each : cancels) {
      Event.CancelAll cancel = (Event.CancelAll) each.packed.event();
      if (cancel.tsNanos() >= firstQuoteNanosByMaker.getOrDefault(cancel.maker(), Long.MAX_VALUE)) {
        taken(each, books);
      }
    }
  }

  private static boolean taken(Parked event, Taker books) {
    try {
      return books.take(event.packed, event.sentMillis);
    } catch (BadEventException offItsBooksLadder) {
      Event withdrawal = offItsBooksLadder.withdrawal();
      return withdrawal == null || books.take(PackedEvent.of(withdrawal), event.sentMillis);
    }
  }

  /** Time counts from the start here: after an outage, a listing may still be in the backlog. */
  private void dropOldest(long beforeMillis) {
    for (; bytes > 0; first = Math.min(first + 1, last)) {
      byte[] bundle = store.get(first);
      if (bundle != null) {
        if (bytes <= MAX_BYTES && Math.max(addedMillis(bundle), openedMillis) >= beforeMillis) {
          return;
        }
        put(first, bundle, null);
      }
    }
  }

  private void put(long number, byte @Nullable [] before, byte @Nullable [] after) {
    store.put(number, after);
    bytes += (after == null ? 0 : after.length) - (before == null ? 0 : before.length);
  }

  private static long addedMillis(byte[] bundle) {
    return FORMAT.read(bundle, ByteBuffer::getLong);
  }

  private static byte[] plus(byte @Nullable [] bundle, Parked event, long addedMillis) {
    byte[] before = bundle == null ? FORMAT.allocate(Long.BYTES).array() : bundle;
    byte[] packed = event.packed.bytes();
    return ByteBuffer.allocate(before.length + Long.BYTES + Integer.BYTES + packed.length)
        .put(before)
        .putLong(1, addedMillis)
        .putLong(event.sentMillis)
        .putInt(packed.length)
        .put(packed)
        .array();
  }

  private static List<Parked> read(ByteBuffer bundle) {
    List<Parked> events = new ArrayList<>();
    StoredFormat.take(bundle, Long.BYTES);
    while (bundle.hasRemaining()) {
      long sentMillis = bundle.getLong();
      events.add(
          new Parked(PackedEvent.unpack(StoredFormat.take(bundle, bundle.getInt())), sentMillis));
    }
    return events;
  }
}
