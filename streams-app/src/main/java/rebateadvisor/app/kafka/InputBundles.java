package rebateadvisor.app.kafka;

import java.io.ByteArrayOutputStream;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.ToIntFunction;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;

/**
 * Gathers events into input records of many lines, each on its symbol's usual partition. For one
 * thread.
 */
public final class InputBundles {
  private static final int FULL_BYTES = 256 << 10;

  private static final class OpenBundle {
    final ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    int count;
  }

  private final int maxEvents;
  private final ToIntFunction<String> partitionsOfTopic;
  private final Consumer<ProducerRecord<String, byte[]>> out;
  private final Map<TopicPartition, OpenBundle> open = new HashMap<>();

  public InputBundles(
      int maxEvents,
      ToIntFunction<String> partitionsOfTopic,
      Consumer<ProducerRecord<String, byte[]>> out) {
    this.maxEvents = maxEvents;
    this.partitionsOfTopic = partitionsOfTopic;
    this.out = out;
  }

  /** With room for one event a record, it hands over a plain keyed record at once. */
  public void add(String topic, String key, byte[] json) {
    if (maxEvents == 1) {
      out.accept(new ProducerRecord<>(topic, key, json));
      return;
    }
    TopicPartition to =
        new TopicPartition(topic, Topics.partitionOf(key, partitionsOfTopic.applyAsInt(topic)));
    OpenBundle lines = open.computeIfAbsent(to, unused -> new OpenBundle());
    lines.bytes.writeBytes(json);
    lines.bytes.write('\n');
    // All go together, or a quiet partition's events would come late.
    if (++lines.count >= maxEvents || lines.bytes.size() >= FULL_BYTES) {
      flush();
    }
  }

  public int openRecords() {
    return open.size();
  }

  public void flush() {
    if (!open.isEmpty()) {
      open.forEach(
          (to, lines) ->
              out.accept(
                  new ProducerRecord<>(
                      to.topic(), to.partition(), null, lines.bytes.toByteArray())));
      open.clear();
    }
  }
}
