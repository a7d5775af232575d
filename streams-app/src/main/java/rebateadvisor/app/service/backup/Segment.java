package rebateadvisor.app.service.backup;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.zip.GZIPOutputStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Header;
import rebateadvisor.app.eventtime.SavedBook;
import rebateadvisor.app.kafka.TopicStore;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.precompute.text.AtomicFiles;
import rebateadvisor.precompute.text.FileErrors;
import rebateadvisor.precompute.text.Sha256;

/**
 * One file of a backup: the records of one partition between two offsets. It is named by its
 * checksum, and never changed.
 *
 * <pre>
 * gzip of, for each record: offset (8 bytes) | timestamp (8) | round (8) | key | value
 * where key and value are: length (4 bytes, -1 for null) | bytes
 * </pre>
 */
record Segment(String topic, int partition, long from, long to, long records, String sha256) {
  static final String ENDING = ".segment";
  static final int BUFFER_BYTES = 1 << 16;

  /** {@code source} hands over the records. */
  static Segment write(
      Path directory,
      TopicStore.Span span,
      Consumer<Consumer<ConsumerRecord<String, byte[]>>> source)
      throws IOException {
    Path aside = directory.resolve("partial" + ENDING);
    AtomicLong records = new AtomicLong();
    try (DataOutputStream out =
        new DataOutputStream(
            new BufferedOutputStream(
                new GZIPOutputStream(Files.newOutputStream(aside), BUFFER_BYTES), BUFFER_BYTES))) {
      source.accept(
          record -> {
            write(record, out);
            records.incrementAndGet();
          });
    }
    Segment segment =
        new Segment(
            span.partition().topic(),
            span.partition().partition(),
            span.from(),
            span.to(),
            records.get(),
            Sha256.copying(aside, OutputStream.nullOutputStream()));
    AtomicFiles.moveIntoPlace(aside, segment.file(directory));
    return segment;
  }

  private static void write(ConsumerRecord<String, byte[]> record, DataOutputStream out) {
    Header round = record.headers().lastHeader(SavedBook.ROUND_HEADER);
    try {
      out.writeLong(record.offset());
      out.writeLong(record.timestamp());
      out.writeLong(
          round == null || !record.topic().equals(Topics.ACCRUALS)
              ? 0
              : Long.parseLong(new String(round.value(), UTF_8)));
      for (byte[] field :
          Arrays.asList(
              record.key() == null ? null : record.key().getBytes(UTF_8), record.value())) {
        out.writeInt(field == null ? -1 : field.length);
        out.write(field == null ? new byte[0] : field);
      }
    } catch (IOException e) {
      throw FileErrors.failure("cannot write the backup", e);
    }
  }

  Path file(Path directory) {
    return directory.resolve(
        "%s-%s-%s".formatted(topic, partition, sha256).replaceAll("[^\\w.-]", "_") + ENDING);
  }

  boolean isWhole(Path directory) {
    try {
      return Sha256.copying(file(directory), OutputStream.nullOutputStream()).equals(sha256);
    } catch (IOException unreadable) {
      return false;
    }
  }
}
