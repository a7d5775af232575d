package rebateadvisor.app.state;

import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One book's durable state, by name, so that the rules can keep theirs without knowing Kafka. What
 * is put is committed together with the output of the same step, or not at all. For the stream
 * thread that runs the book.
 */
public interface BookStore {
  byte @Nullable [] get(String name);

  /** Null removes the entry. */
  void put(String name, byte @Nullable [] value);

  default <T> Optional<T> read(StoredJson<T> kind) {
    return Optional.ofNullable(get(kind.name())).map(kind::readValue);
  }

  /** Null removes the entry. */
  default <T> void write(StoredJson<T> kind, @Nullable T value) {
    put(kind.name(), value == null ? null : kind.writeValue(value));
  }

  default void remove(StoredJson<?> kind) {
    put(kind.name(), null);
  }
}
