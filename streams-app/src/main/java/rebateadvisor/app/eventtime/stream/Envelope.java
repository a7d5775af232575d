package rebateadvisor.app.eventtime.stream;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Optional;
import java.util.Set;
import org.apache.kafka.streams.processor.StreamPartitioner;
import rebateadvisor.app.input.PackedEvent;
import rebateadvisor.solver.model.InvalidInputException;

/**
 * What travels to the books' partitions: one byte for its kind, then a {@link PackedEvent} or JSON.
 * The key is the book.
 */
enum Envelope {
  EVENT('e'),
  COMMAND('c'),
  /** Sent to every partition, under a key that no book can have. */
  PROGRESS('p');

  private static final String TO_PARTITION = "|";

  private final byte tag;

  Envelope(char tag) {
    this.tag = (byte) tag;
  }

  byte[] wrap(byte[] body) {
    return ByteBuffer.allocate(1 + body.length).put(tag).put(body).array();
  }

  static Envelope kindOf(byte[] value) {
    if (value.length == 0) {
      throw new InvalidInputException("an internal record is damaged: it is empty");
    }
    for (Envelope kind : values()) {
      if (kind.tag == value[0]) {
        return kind;
      }
    }
    throw new InvalidInputException(
        "an internal record is of unknown kind " + value[0] + "; upgrade Rebate Advisor");
  }

  static byte[] unwrap(byte[] value) {
    return Arrays.copyOfRange(value, 1, value.length);
  }

  static String keyFor(int partition) {
    return TO_PARTITION + partition;
  }

  /** The partition that the key names, or none for a book, which is hashed as usual. */
  static final class Partitioner implements StreamPartitioner<String, byte[]> {
    @Override
    @SuppressWarnings("removal") // Deprecated, but still the interface's one abstract method.
    public Optional<Set<Integer>> partitions(String topic, String key, byte[] value, int count) {
      return key.startsWith(TO_PARTITION)
          ? Optional.of(Set.of(Integer.valueOf(key.substring(1))))
          : Optional.empty();
    }
  }
}
