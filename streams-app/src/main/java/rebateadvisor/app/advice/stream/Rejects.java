package rebateadvisor.app.advice.stream;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.kafka.Cluster;
import rebateadvisor.precompute.events.BadEventException;

/**
 * Makes the records of {@code rebate.rejects}: the original key and value, with the reason and
 * origin in headers.
 */
final class Rejects {
  private static final int MAX_PART_BYTES = Cluster.MAX_RECORD_BYTES / 4;

  private Rejects() {}

  static Record<byte[], byte[]> of(
      ConsumerRecord<byte[], byte[]> original,
      byte @Nullable [] value,
      int line,
      BadEventException problem,
      long nowMillis) {
    Headers headers = headers(problem, original.topic(), original.partition(), original.offset());
    if (line > 0) {
      add(headers, "line", Integer.toString(line));
    }
    return new Record<>(
        fit(original.key(), "key", headers), fit(value, "value", headers), nowMillis, headers);
  }

  static Headers headers(BadEventException problem, String topic, int partition, long offset) {
    Headers headers = new RecordHeaders();
    add(headers, "reason", problem.reason().label());
    add(headers, "detail", String.valueOf(problem.getMessage()));
    add(headers, "origin", topic + "/" + partition + "@" + offset);
    return headers;
  }

  private static byte @Nullable [] fit(byte @Nullable [] bytes, String part, Headers headers) {
    if (bytes == null || bytes.length <= MAX_PART_BYTES) {
      return bytes;
    }
    add(headers, "truncated", "the " + part + " had " + bytes.length + " bytes");
    return Arrays.copyOf(bytes, MAX_PART_BYTES);
  }

  private static void add(Headers headers, String name, String text) {
    headers.add(name, text.getBytes(UTF_8));
  }
}
