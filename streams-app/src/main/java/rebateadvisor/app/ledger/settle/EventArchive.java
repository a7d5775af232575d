package rebateadvisor.app.ledger.settle;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.input.PackedEvent;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.app.ledger.LedgerStart;
import rebateadvisor.app.ledger.past.BookEvents;
import rebateadvisor.app.ledger.past.RunCheckpoints;
import rebateadvisor.app.ledger.past.Settlement;
import rebateadvisor.app.ledger.topic.Archive;
import rebateadvisor.app.state.Gzip;
import rebateadvisor.app.state.StoredFormat;
import rebateadvisor.precompute.text.Sha256;
import rebateadvisor.solver.market.Event;

/**
 * The form in which the {@link Archive} keeps the events that a settlement used.
 *
 * <pre>
 * format (1 byte) | for each event: length (4 bytes) | a {@link PackedEvent}
 * </pre>
 */
final class EventArchive {
  private static final StoredFormat CHUNK = StoredFormat.of("a record of " + Topics.ARCHIVE);

  private EventArchive() {}

  /**
   * The stamps of a chunk's events, and of the event before them, so that a time lies in some
   * chunk.
   */
  record Stamps(long fromNanos, long toNanos) {}

  /** A day's events as they are archived. */
  record Chunks(String digest, List<Stamps> stamps) {
    static Chunks of(BookEvents events) {
      StringBuilder digests = new StringBuilder();
      List<Stamps> stamps = chunks(events, chunk -> digests.append(Sha256.of(chunk)));
      return new Chunks(Sha256.of(digests.toString().getBytes(UTF_8)), stamps);
    }

    /** Archives the checkpoints. Null if there is none. */
    @Nullable List<Settlement.Section> sections(Archive archive, RunCheckpoints checkpoints) {
      NavigableMap<Long, List<Long>> states = new TreeMap<>(Map.of(Long.MIN_VALUE, List.of()));
      checkpoints.forEachUntied(
          (packed, fromNanos) -> states.put(fromNanos, archive.writeWhole(digest, packed)));
      List<Settlement.Section> sections = new ArrayList<>();
      states.forEach(
          (fromNanos, state) -> {
            long toNanos = Objects.requireNonNullElse(states.higherKey(fromNanos), Long.MAX_VALUE);
            List<Integer> needed =
                IntStream.range(0, stamps.size())
                    .filter(
                        chunk ->
                            stamps.get(chunk).fromNanos <= toNanos
                                && stamps.get(chunk).toNanos >= fromNanos)
                    .boxed()
                    .toList();
            sections.add(new Settlement.Section(fromNanos, state, needed));
          });
      return sections.size() == 1 ? null : sections;
    }
  }

  static void read(Archive archive, Settlement settlement, Consumer<PackedEvent> events) {
    archive.read(
        settlement.digest(),
        settlement.archived(),
        nameOf(settlement),
        chunk -> unpack(chunk, events));
  }

  /**
   * Hands over the events that a run of this time needs, and gives its start; null for the day's
   * own.
   */
  static @Nullable LedgerStart read(
      Archive archive,
      Settlement settlement,
      long fromNanos,
      long untilNanos,
      Consumer<PackedEvent> events) {
    List<Settlement.Section> all = settlement.sections();
    if (all == null) {
      read(archive, settlement, events);
      return null;
    }
    int first = (int) all.stream().filter(each -> each.fromNanos() <= fromNanos).count() - 1;
    int end = (int) all.stream().filter(each -> each.fromNanos() < untilNanos).count();
    long startNanos = all.get(first).fromNanos();
    long endNanos = end < all.size() ? all.get(end).fromNanos() : Long.MAX_VALUE;
    List<Long> offsets =
        all.subList(first, end).stream()
            .flatMap(each -> each.chunks().stream())
            .map(settlement.archived()::get)
            .toList();
    archive.read(
        settlement.digest(),
        offsets,
        nameOf(settlement),
        chunk ->
            unpack(
                chunk,
                packed -> {
                  Event event = packed.event();
                  // The market's next event tells how long the last silence was.
                  if (event.tsNanos() >= startNanos
                      && (event.tsNanos() < endNanos || event.showsMarket())) {
                    events.accept(packed);
                  }
                }));
    return first == 0
        ? null
        : LedgerStart.FORMAT.readRecord(
            Gzip.unpack(
                CHUNK.what(),
                archive.readWhole(
                    settlement.digest(),
                    all.get(first).state(),
                    "a checkpoint among the " + nameOf(settlement))));
  }

  private static String nameOf(Settlement settlement) {
    return "events of " + settlement.end().book() + " on " + settlement.day();
  }

  static List<Stamps> chunks(BookEvents events, Consumer<byte[]> out) {
    Chunker chunker = new Chunker(out);
    events.forEachPacked(chunker::add);
    chunker.flush();
    return chunker.stamps;
  }

  private static final class Chunker {
    final Consumer<byte[]> out;
    final ByteBuffer chunk = CHUNK.allocate(Archive.PART_BYTES);
    final List<Stamps> stamps = new ArrayList<>();
    long fromNanos = Long.MIN_VALUE;
    long toNanos = Long.MIN_VALUE;
    long lastNanos = Long.MIN_VALUE;

    Chunker(Consumer<byte[]> out) {
      this.out = out;
    }

    void add(byte[] packed, long tsNanos) {
      if (chunk.remaining() < Integer.BYTES + packed.length) {
        flush();
      }
      chunk.putInt(packed.length).put(packed);
      fromNanos = Math.min(fromNanos, tsNanos);
      toNanos = Math.max(toNanos, tsNanos);
      lastNanos = tsNanos;
    }

    void flush() {
      out.accept(StoredFormat.rest(chunk.duplicate().flip()));
      chunk.position(1);
      stamps.add(new Stamps(fromNanos, toNanos));
      fromNanos = lastNanos;
      toNanos = lastNanos;
    }
  }

  static void unpack(byte[] chunk, Consumer<PackedEvent> events) {
    CHUNK.read(
        chunk,
        bytes -> {
          while (bytes.hasRemaining()) {
            events.accept(PackedEvent.unpack(StoredFormat.take(bytes, bytes.getInt())));
          }
          return bytes;
        });
  }
}
