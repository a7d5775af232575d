package rebateadvisor.app.state;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.function.Function;
import rebateadvisor.solver.model.InvalidInputException;

/** Opens a stored value: a format byte, then its content. */
public final class StoredBytes {
  private StoredBytes() {}

  /** Refuses by name a value of another format, or one that ends before the reader is done. */
  public static <T> T read(String what, byte[] stored, Function<ByteBuffer, T> reader) {
    ByteBuffer bytes = ByteBuffer.wrap(stored);
    try {
      UnknownFormatException.check(what, Byte.toUnsignedInt(bytes.get()));
      return reader.apply(bytes);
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
}
