package rebateadvisor.app.input;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import rebateadvisor.app.state.StoredFormat;

/**
 * Gathers by book the events that a router takes in one call, so that an internal topic carries one
 * record for many. Nothing is held from one call to the next, so a commit can lose nothing.
 *
 * <pre>
 * 0xB2, then for each event: later in ms (8 bytes) | in offsets (8) | length (4) | the {@link PackedEvent}
 * </pre>
 */
public final class BookBatches {
  private static final StoredFormat FORMAT =
      StoredFormat.of("a batch of events").then(BookBatches::ofOneRecord);

  /** No packed event starts with a byte that has this high half. The low half is the version. */
  private static final int BATCH = 0xB0;

  private static final int HEADER_BYTES = 2 * Long.BYTES + Integer.BYTES;

  /** Far below the largest record that a broker takes. */
  private static final int FULL_BYTES = 128 << 10;

  /** An event, with how much later its input record was than that of the batch's first. */
  public record Batched(PackedEvent packed, long laterMillis, long laterOffsets) {
    public static List<Batched> alone(PackedEvent packed) {
      return List.of(new Batched(packed, 0, 0));
    }
  }

  /** One book's events, with the Kafka timestamp and the offset of the first one's input record. */
  public record Batch(String book, long sentMillis, long offset, List<Batched> events) {}

  private final Map<String, Batch> byBook = new LinkedHashMap<>();
  private final Consumer<Batch> out;
  private int bytes;

  public BookBatches(Consumer<Batch> out) {
    this.out = out;
  }

  public void add(String book, PackedEvent packed, long sentMillis, long offset) {
    Batch batch =
        byBook.computeIfAbsent(
            book, unused -> new Batch(book, sentMillis, offset, new ArrayList<>()));
    batch.events.add(new Batched(packed, sentMillis - batch.sentMillis, offset - batch.offset));
    bytes += HEADER_BYTES + packed.bytes().length;
    if (bytes >= FULL_BYTES) {
      flush();
    }
  }

  /** Call it last, and before anything that must follow these events. */
  public void flush() {
    byBook.values().forEach(out);
    byBook.clear();
    bytes = 0;
  }

  /** A lone event is written as it is. */
  public static byte[] write(List<Batched> events) {
    if (events.size() == 1) {
      return events.get(0).packed.bytes();
    }
    int length = events.stream().mapToInt(each -> HEADER_BYTES + each.packed.bytes().length).sum();
    ByteBuffer batch = ByteBuffer.allocate(1 + length);
    batch.put((byte) (BATCH | FORMAT.version()));
    for (Batched each : events) {
      byte[] packed = each.packed.bytes();
      batch.putLong(each.laterMillis).putLong(each.laterOffsets).putInt(packed.length).put(packed);
    }
    return batch.array();
  }

  public static List<Batched> read(byte[] value) {
    if (value.length == 0 || (value[0] & 0xF0) != BATCH) {
      return Batched.alone(PackedEvent.unpack(value));
    }
    byte[] stored = value.clone();
    stored[0] &= 0x0F;
    return FORMAT.read(
        stored,
        batch -> {
          List<Batched> events = new ArrayList<>();
          while (batch.hasRemaining()) {
            long laterMillis = batch.getLong();
            long laterOffsets = batch.getLong();
            PackedEvent packed = PackedEvent.unpack(StoredFormat.take(batch, batch.getInt()));
            events.add(new Batched(packed, laterMillis, laterOffsets));
          }
          return events;
        });
  }

  /** Version 1 had only lengths and events, as they were all of one input record. */
  private static byte[] ofOneRecord(byte[] content) {
    ByteArrayOutputStream migrated = new ByteArrayOutputStream();
    for (ByteBuffer old = ByteBuffer.wrap(content); old.hasRemaining(); ) {
      byte[] packed = StoredFormat.take(old, old.getInt());
      migrated.writeBytes(
          ByteBuffer.allocate(HEADER_BYTES).putInt(2 * Long.BYTES, packed.length).array());
      migrated.writeBytes(packed);
    }
    return migrated.toByteArray();
  }
}
