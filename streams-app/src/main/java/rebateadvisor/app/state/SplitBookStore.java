package rebateadvisor.app.state;

import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a value of any size in parts that each fit a Kafka record, under {@code name}, {@code name
 * part 1} and so on.
 */
public record SplitBookStore(BookStore parts) implements BookStore {
  static final int PART_BYTES = 512 << 10;

  @Override
  public byte @Nullable [] get(String name) {
    ByteArrayOutputStream whole = new ByteArrayOutputStream();
    for (int part = 0; ; part++) {
      byte[] bytes = parts.get(name(name, part));
      if (bytes == null) {
        return part == 0 ? null : whole.toByteArray();
      }
      whole.writeBytes(bytes);
    }
  }

  @Override
  public void put(String name, byte @Nullable [] value) {
    int part = 0;
    if (value != null) {
      do {
        int from = part * PART_BYTES;
        parts.put(
            name(name, part++),
            Arrays.copyOfRange(value, from, Math.min(value.length, from + PART_BYTES)));
      } while (part * PART_BYTES < value.length);
    }
    for (; parts.get(name(name, part)) != null; part++) {
      parts.put(name(name, part), null);
    }
  }

  private static String name(String name, int part) {
    return part == 0 ? name : name + " part " + part;
  }
}
