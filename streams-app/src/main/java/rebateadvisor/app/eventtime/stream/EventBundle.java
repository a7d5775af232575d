package rebateadvisor.app.eventtime.stream;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import rebateadvisor.app.state.StoredFormat;

/**
 * Waiting events of one book that are stored as one value. None is earlier than the bundle's own
 * time, or {@link #SPAN_NANOS} later.
 *
 * <pre>
 * format (1 byte), then for each event in order of arrival:
 * event time, ns (8 bytes) | offset by which it came (8 bytes) | length (4 bytes) | the event, packed
 * </pre>
 */
final class EventBundle {
  private static final long SPAN_NANOS = 1_000_000_000;

  /** Each record that adds events copies the bundle, and each commit writes it again. */
  private static final int FULL_BYTES = 4_096;

  static final int HEADER_BYTES = 2 * Long.BYTES + Integer.BYTES;

  private static final StoredFormat FORMAT = StoredFormat.of("a waiting event");

  private EventBundle() {}

  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Entry(long atNanos, long offset, byte[] packed) {}

  static byte[] empty() {
    return FORMAT.allocate(0).array();
  }

  /** Whether one of this length has room for an event that is this much later than its own time. */
  static boolean takes(int bundleBytes, long afterNanos) {
    return afterNanos >= 0 && afterNanos < SPAN_NANOS && bundleBytes < FULL_BYTES;
  }

  /** A copy of the bundle with these events more. */
  static byte[] plus(byte[] before, List<Entry> entries) {
    int length = before.length;
    for (Entry entry : entries) {
      length += HEADER_BYTES + entry.packed().length;
    }
    ByteBuffer bundle = ByteBuffer.allocate(length).put(before);
    for (Entry entry : entries) {
      bundle
          .putLong(entry.atNanos())
          .putLong(entry.offset())
          .putInt(entry.packed().length)
          .put(entry.packed());
    }
    return bundle.array();
  }

  static List<Entry> entries(byte[] bundle) {
    return FORMAT.read(bundle, EventBundle::read);
  }

  private static List<Entry> read(ByteBuffer bytes) {
    List<Entry> entries = new ArrayList<>();
    while (bytes.hasRemaining()) {
      entries.add(
          new Entry(bytes.getLong(), bytes.getLong(), StoredFormat.take(bytes, bytes.getInt())));
    }
    return entries;
  }
}
