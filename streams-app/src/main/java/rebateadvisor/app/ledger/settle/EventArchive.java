package rebateadvisor.app.ledger.settle;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.function.Consumer;
import rebateadvisor.app.input.PackedEvent;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.app.ledger.past.BookEvents;
import rebateadvisor.app.ledger.past.Settlement;
import rebateadvisor.app.ledger.topic.Archive;
import rebateadvisor.app.state.StoredFormat;
import rebateadvisor.precompute.text.Sha256;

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

  static void read(Archive archive, Settlement settlement, Consumer<PackedEvent> events) {
    archive.read(
        settlement.digest(),
        settlement.archived(),
        "events of " + settlement.end().book() + " on " + settlement.day(),
        chunk -> unpack(chunk, events));
  }

  static String digest(BookEvents events) {
    StringBuilder digests = new StringBuilder();
    chunks(events, chunk -> digests.append(Sha256.of(chunk)));
    return Sha256.of(digests.toString().getBytes(UTF_8));
  }

  static void chunks(BookEvents events, Consumer<byte[]> out) {
    ByteBuffer chunk = CHUNK.allocate(Archive.PART_BYTES);
    events.forEachPacked(
        packed -> {
          if (chunk.remaining() < Integer.BYTES + packed.length) {
            out.accept(StoredFormat.rest(chunk.duplicate().flip()));
            chunk.position(1);
          }
          chunk.putInt(packed.length).put(packed);
        });
    out.accept(StoredFormat.rest(chunk.duplicate().flip()));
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
