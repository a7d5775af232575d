package rebateadvisor.app.service.backup;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.function.Consumer;
import java.util.zip.GZIPInputStream;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;
import rebateadvisor.precompute.text.FileErrors;

/** Reads one partition's {@link Segment}s, a record at a time. Each file is closed at its end. */
final class SegmentReader {
  /** A record as the backup has it. */
  @SuppressWarnings("ArrayRecordComponent") // Passed along, never compared.
  record Kept(
      long offset,
      long timestampMillis,
      long round,
      @Nullable String key,
      byte @Nullable [] value) {
    /** A null partition goes by the key. */
    ProducerRecord<String, byte[]> to(String topic, @Nullable Integer partition) {
      return new ProducerRecord<>(
          topic, partition, timestampMillis < 0 ? null : timestampMillis, key, value);
    }
  }

  final String topic;
  final int partition;
  private final Path directory;
  private final Iterator<Segment> segments;
  private @Nullable DataInputStream in;
  private long left;
  private @Nullable Kept next;

  SegmentReader(Path directory, BackupManifest manifest, String topic, int partition) {
    this.directory = directory;
    this.topic = topic;
    this.partition = partition;
    segments = manifest.of(topic, partition).iterator();
    next = read();
  }

  boolean hasNext() {
    return next != null;
  }

  Kept peek() {
    return requireNonNull(next);
  }

  Kept take() {
    Kept taken = peek();
    next = read();
    return taken;
  }

  /** Hands over the records that are left before this offset. */
  void takeBefore(long offset, Consumer<Kept> out) {
    while (hasNext() && peek().offset < offset) {
      out.accept(take());
    }
  }

  private @Nullable Kept read() {
    try {
      while (left == 0) {
        if (in != null) {
          in.close();
        }
        if (!segments.hasNext()) {
          return null;
        }
        Segment segment = segments.next();
        left = segment.records();
        in =
            new DataInputStream(
                new BufferedInputStream(
                    new GZIPInputStream(
                        Files.newInputStream(segment.file(directory)), Segment.BUFFER_BYTES)));
      }
      left--;
      DataInputStream bytes = requireNonNull(in);
      long offset = bytes.readLong();
      long timestampMillis = bytes.readLong();
      long round = bytes.readLong();
      byte[] key = field(bytes);
      return new Kept(
          offset,
          timestampMillis,
          round,
          key == null ? null : new String(key, UTF_8),
          field(bytes));
    } catch (IOException e) {
      throw FileErrors.failure("cannot read the backup of " + topic, e);
    }
  }

  private static byte @Nullable [] field(DataInputStream bytes) throws IOException {
    int length = bytes.readInt();
    return length < 0 ? null : bytes.readNBytes(length);
  }
}
