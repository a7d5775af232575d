package rebateadvisor.app.state;

import java.nio.ByteBuffer;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One book's durable state, by name. What is put lands together with the output of the same step,
 * or not at all.
 */
public interface BookStore {
  byte @Nullable [] get(String name);

  /** Null removes the entry. */
  void put(String name, byte @Nullable [] value);

  /** Reads what {@link #putJson} wrote. */
  default <T> Optional<T> getJson(String name, Class<T> type) {
    byte[] stored = get(name);
    if (stored == null) {
      return Optional.empty();
    }
    return Optional.of(
        StoredBytes.read(
            "the stored " + name,
            stored,
            bytes -> Json.read(StoredBytes.take(bytes, bytes.remaining()), type)));
  }

  /** Writes a format byte, then the value as JSON. */
  default void putJson(String name, Object value) {
    byte[] json = Json.write(value);
    put(
        name,
        ByteBuffer.allocate(1 + json.length).put(UnknownFormatException.FORMAT).put(json).array());
  }
}
