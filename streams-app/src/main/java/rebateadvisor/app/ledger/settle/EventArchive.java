package rebateadvisor.app.ledger.settle;

import static java.util.Objects.requireNonNull;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.InterruptException;
import rebateadvisor.app.input.PackedEvent;
import rebateadvisor.app.kafka.Cluster;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.app.ledger.past.BookEvents;
import rebateadvisor.app.ledger.past.Settlement;
import rebateadvisor.app.state.StoredFormat;
import rebateadvisor.solver.model.InvalidInputException;

/**
 * Keeps the events that a settlement used on {@code rebate-advisor-archive}. They may be too many
 * for one transaction, so they are written before it, and count only once a {@link Settlement}
 * names their offsets.
 *
 * <pre>
 * key    the settlement's digest
 * value  format (1 byte) | for each event: length (4 bytes) | a {@link PackedEvent}
 * </pre>
 */
record EventArchive(Cluster cluster) {
  private static final StoredFormat CHUNK = StoredFormat.of("a record of " + Topics.ARCHIVE);
  private static final int CHUNK_BYTES = 512 << 10;

  /** Gives the offset of each record. */
  List<Long> write(String digest, BookEvents events) {
    List<Future<RecordMetadata>> receipts = new ArrayList<>();
    try (KafkaProducer<String, byte[]> producer = cluster.producer()) {
      chunks(
          events,
          chunk ->
              receipts.add(producer.send(new ProducerRecord<>(Topics.ARCHIVE, 0, digest, chunk))));
      List<Long> offsets = new ArrayList<>();
      for (Future<RecordMetadata> receipt : receipts) {
        offsets.add(receipt.get().offset());
      }
      return offsets;
    } catch (ExecutionException e) {
      throw new KafkaException(
          "the day's events cannot be archived, so nothing is settled", e.getCause());
    } catch (InterruptedException e) {
      throw new InterruptException(e);
    }
  }

  void read(Settlement settlement, BookEvents events) {
    Set<Long> missing = new HashSet<>(settlement.archived());
    if (missing.isEmpty()) {
      return;
    }
    try (KafkaConsumer<String, byte[]> consumer = cluster.consumerOf(Topics.ARCHIVE)) {
      TopicPartition partition = new TopicPartition(Topics.ARCHIVE, 0);
      long end =
          Math.min(
              Collections.max(missing) + 1,
              requireNonNull(cluster.writtenEnds(List.of(partition)).get(partition)));
      Cluster.readRange(
          consumer,
          partition,
          Collections.min(missing),
          end,
          record -> {
            if (settlement.digest().equals(record.key()) && missing.remove(record.offset())) {
              unpack(record.value(), events::add);
            }
          });
    }
    if (!missing.isEmpty()) {
      throw new InvalidInputException(
          "%s has lost events of %s on %s, at offset %s"
              .formatted(
                  Topics.ARCHIVE,
                  settlement.end().book(),
                  settlement.day(),
                  Collections.min(missing)));
    }
  }

  static void chunks(BookEvents events, Consumer<byte[]> out) {
    ByteBuffer chunk = CHUNK.allocate(CHUNK_BYTES);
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
