package rebateadvisor.app.kafka;

import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import rebateadvisor.app.state.StoredJson;
import rebateadvisor.app.state.UnknownFormatException;
import rebateadvisor.solver.model.InvalidInputException;

/**
 * A topic together with the type of its values, and how they are keyed, written and read. Each
 * feature declares its own; {@link TopicCatalog} has the settings of them all.
 */
public record Topic<V>(
    String name,
    Function<V, String> keyOf,
    Function<V, byte[]> writer,
    Function<byte @Nullable [], V> reader) {

  public static <V> Topic<V> json(String name, Function<V, String> keyOf, StoredJson<V> format) {
    return new Topic<>(name, keyOf, format::writeRecord, format::readRecord);
  }

  public ProducerRecord<String, byte[]> record(V value) {
    return new ProducerRecord<>(name, keyOf.apply(value), writer.apply(value));
  }

  /** The record that deletes a key from a compacted topic. */
  public ProducerRecord<String, byte[]> tombstone(String key) {
    return new ProducerRecord<>(name, key, null);
  }

  /** Throws {@code InvalidInputException} for anything but a value of this type. */
  public V read(byte @Nullable [] value) {
    return reader.apply(value);
  }

  /** Takes records and hands over their values. See {@link #skippingUnreadable}. */
  public Consumer<ConsumerRecord<String, byte[]>> values(Consumer<V> values) {
    return skippingUnreadable(record -> values.accept(read(record.value())));
  }

  /**
   * Passes over a record that some other program wrote, with a warning. One of a newer release is
   * refused, as its reader would be left with what no longer holds.
   */
  public static Consumer<ConsumerRecord<String, byte[]>> skippingUnreadable(
      Consumer<ConsumerRecord<String, byte[]>> records) {
    return record -> {
      try {
        records.accept(record);
      } catch (UnknownFormatException newer) {
        throw newer;
      } catch (InvalidInputException e) {
        LoggerFactory.getLogger(Topic.class)
            .warn("Skipping {} at offset {}: {}", record.topic(), record.offset(), e.getMessage());
      }
    };
  }
}
