package rebateadvisor.app.input;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import rebateadvisor.app.state.StoredFormat;

/**
 * Gathers the events of one input record by book, so that an internal topic carries one record for
 * many. Nothing is held from one input record to the next, so a commit can lose nothing.
 *
 * <pre>
 * 0xB1, then for each event: length (4 bytes) | the {@link PackedEvent}
 * </pre>
 */
public final class BookBatches {
  private static final StoredFormat FORMAT = StoredFormat.of("a batch of events");

  /** No packed event starts with a byte that has this high half. The low half is the version. */
  private static final int BATCH = 0xB0;

  /** Far below the largest record that a broker takes. */
  private static final int FULL_BYTES = 128 << 10;

  private final Map<String, List<PackedEvent>> byBook = new LinkedHashMap<>();
  private final BiConsumer<String, List<PackedEvent>> out;
  private int bytes;

  public BookBatches(BiConsumer<String, List<PackedEvent>> out) {
    this.out = out;
  }

  public void add(String book, PackedEvent packed) {
    byBook.computeIfAbsent(book, unused -> new ArrayList<>()).add(packed);
    bytes += packed.bytes().length;
    if (bytes >= FULL_BYTES) {
      flush();
    }
  }

  /** Call it at the record's end, and before anything that must follow these events. */
  public void flush() {
    byBook.forEach(out);
    byBook.clear();
    bytes = 0;
  }

  /** A lone event is written as it is, which earlier releases can read. */
  public static byte[] write(List<PackedEvent> events) {
    if (events.size() == 1) {
      return events.get(0).bytes();
    }
    int length = events.stream().mapToInt(each -> Integer.BYTES + each.bytes().length).sum();
    ByteBuffer batch = ByteBuffer.allocate(1 + length);
    batch.put((byte) (BATCH | FORMAT.version()));
    for (PackedEvent each : events) {
      batch.putInt(each.bytes().length).put(each.bytes());
    }
    return batch.array();
  }

  public static List<PackedEvent> read(byte[] value) {
    if (value.length == 0 || (value[0] & 0xF0) != BATCH) {
      return List.of(PackedEvent.unpack(value));
    }
    byte[] stored = value.clone();
    stored[0] &= 0x0F;
    return FORMAT.read(
        stored,
        batch -> {
          List<PackedEvent> events = new ArrayList<>();
          while (batch.hasRemaining()) {
            events.add(PackedEvent.unpack(StoredFormat.take(batch, batch.getInt())));
          }
          return events;
        });
  }
}
