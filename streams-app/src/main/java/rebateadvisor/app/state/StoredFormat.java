package rebateadvisor.app.state;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import rebateadvisor.solver.model.InvalidInputException;

/**
 * The versions of one kind of stored value. Each kind has its own, declared beside the code that
 * writes it. The newest version is written, and every older one is migrated as it is read.
 *
 * <p>To change a kind, add a migration: {@code StoredFormat.of("the clock").then(Clock::from1)}
 * writes version 2, and reads version 1 through {@code from1}.
 *
 * @param what the kind, as an error names it
 * @param migrations each turns the content of one version into that of the next, from version 1 on
 */
public record StoredFormat(String what, List<UnaryOperator<byte[]>> migrations) {
  /** A kind at version 1. */
  public static StoredFormat of(String what) {
    return new StoredFormat(what, List.of());
  }

  /** The same kind at its next version. */
  public StoredFormat then(UnaryOperator<byte[]> migration) {
    return new StoredFormat(
        what, Stream.concat(migrations.stream(), Stream.of(migration)).toList());
  }

  public int version() {
    return 1 + migrations.size();
  }

  /** Content of the given version, as this release would have written it. */
  public byte[] migrate(int fromVersion, byte[] content) {
    if (fromVersion > version()) {
      throw new UnknownFormatException(what, fromVersion, version());
    }
    if (fromVersion < 1) {
      throw new InvalidInputException(what + " is damaged: there is no format " + fromVersion);
    }
    byte[] migrated = content;
    for (int step = fromVersion - 1; step < migrations.size(); step++) {
      migrated = migrations.get(step).apply(migrated);
    }
    return migrated;
  }

  /** A buffer that holds the version byte, with room for the content after it. */
  public ByteBuffer allocate(int contentBytes) {
    return ByteBuffer.allocate(1 + contentBytes).put((byte) version());
  }

  /** Reads a version byte and content. Refuses by name a value that ends before the reader does. */
  public <T> T read(byte[] stored, Function<ByteBuffer, T> reader) {
    ByteBuffer bytes = ByteBuffer.wrap(stored);
    try {
      int found = Byte.toUnsignedInt(bytes.get());
      return reader.apply(
          found == version() ? bytes : ByteBuffer.wrap(migrate(found, rest(bytes))));
    } catch (BufferUnderflowException e) {
      throw new InvalidInputException(
          what + " is damaged: it ends early, after " + stored.length + " bytes", e);
    }
  }

  /** The next bytes. A damaged length is refused before any memory is taken for it. */
  public static byte[] take(ByteBuffer bytes, int length) {
    if (length < 0 || length > bytes.remaining()) {
      throw new BufferUnderflowException();
    }
    byte[] taken = new byte[length];
    bytes.get(taken);
    return taken;
  }

  public static byte[] rest(ByteBuffer bytes) {
    return take(bytes, bytes.remaining());
  }
}
