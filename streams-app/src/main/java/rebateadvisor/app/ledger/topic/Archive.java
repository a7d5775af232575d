package rebateadvisor.app.ledger.topic;

import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.kafka.clients.producer.ProducerRecord;
import rebateadvisor.app.kafka.OffsetRange;
import rebateadvisor.app.kafka.TopicStore;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.solver.model.InvalidInputException;

/**
 * Keeps the schedules that paid and the events that settlements used on {@code
 * rebate-advisor-archive}, in parts that any broker takes, each under the digest of the whole. They
 * may be too large for one transaction, so they are written before it, and count only once a record
 * in that transaction names their offsets. Any thread may write.
 */
public record Archive(TopicStore topics) {
  public static final int PART_BYTES = 512 << 10;

  private static final int NEAR_PARTS = 4;

  /** Gives the offset of each part that the source hands over. */
  public List<Long> write(String digest, Consumer<Consumer<byte[]>> parts) {
    return topics.appendAll(
        out ->
            parts.accept(
                part -> out.accept(new ProducerRecord<>(Topics.ARCHIVE, 0, digest, part))));
  }

  public List<Long> writeWhole(String digest, byte[] whole) {
    return write(
        digest,
        out -> {
          for (int from = 0; from < whole.length; from += PART_BYTES) {
            out.accept(Arrays.copyOfRange(whole, from, Math.min(whole.length, from + PART_BYTES)));
          }
        });
  }

  /** Hands over the parts. If any is gone, the refusal says {@code what} was lost. */
  public void read(String digest, List<Long> offsets, String what, Consumer<byte[]> parts) {
    Set<Long> missing = new HashSet<>(offsets);
    if (!missing.isEmpty()) {
      topics.read(
          topics.spans(Topics.ARCHIVE).get(0),
          offsets.stream().map(OffsetRange::of).toList(),
          NEAR_PARTS,
          record -> {
            if (digest.equals(record.key()) && missing.remove(record.offset())) {
              parts.accept(record.value());
            }
          });
    }
    if (!missing.isEmpty()) {
      throw new InvalidInputException(
          "%s has lost %s, at offset %s".formatted(Topics.ARCHIVE, what, Collections.min(missing)));
    }
  }

  public byte[] readWhole(String digest, List<Long> offsets, String what) {
    ByteArrayOutputStream whole = new ByteArrayOutputStream();
    read(digest, offsets, what, whole::writeBytes);
    return whole.toByteArray();
  }
}
