package rebateadvisor.app;

import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import rebateadvisor.app.kafka.Cluster;
import rebateadvisor.app.kafka.TopicCursor;

/** Keeps all that a topic has carried, for assertions. */
public final class TopicReader implements AutoCloseable {
  public static final Duration PATIENCE = Duration.ofSeconds(Long.getLong("patience", 90));

  private final TopicCursor cursor;
  private final List<ConsumerRecord<String, byte[]>> records = new ArrayList<>();

  public TopicReader(Cluster cluster, String topic) {
    cursor = new TopicCursor(cluster, topic);
  }

  public List<ConsumerRecord<String, byte[]>> records() {
    cursor.drain(records::add);
    return records;
  }

  public List<JsonNode> values() {
    return records().stream().map(record -> Fixtures.json(record.value())).toList();
  }

  /** Waits until the newest record with this key passes the test. */
  public JsonNode awaitNewest(String key, Predicate<JsonNode> test) {
    return await()
        .pollInSameThread()
        .atMost(PATIENCE)
        .until(() -> newest(key), value -> value != null && test.test(value));
  }

  /** Waits until any record passes the test. */
  public JsonNode awaitAny(Predicate<JsonNode> test) {
    return await()
        .pollInSameThread()
        .atMost(PATIENCE)
        .until(this::values, values -> values.stream().anyMatch(test))
        .stream()
        .filter(test)
        .findFirst()
        .orElseThrow();
  }

  private JsonNode newest(String key) {
    return records().stream()
        .filter(record -> key.equals(record.key()))
        .reduce((earlier, later) -> later)
        .map(record -> Fixtures.json(record.value()))
        .orElse(null);
  }

  @Override
  public void close() {
    cursor.close();
  }
}
