package rebateadvisor.solver.internal.state;

import static java.util.Objects.requireNonNull;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Collection;
import java.util.Collections;
import org.jspecify.annotations.Nullable;

/**
 * Writes or reads stored state, so that a class states its layout once for both. A line such as
 * {@code size = codec.value(size)} writes the field and leaves it as it was, or else gives it the
 * stored value.
 */
public final class StateCodec {
  /** The layout of one item of a collection. */
  public interface ItemLayout<T> {
    void transfer(T item) throws IOException;
  }

  private final @Nullable DataInput in;
  private final @Nullable DataOutput out;

  private StateCodec(@Nullable DataInput in, @Nullable DataOutput out) {
    this.in = in;
    this.out = out;
  }

  public static StateCodec reading(DataInput in) {
    return new StateCodec(in, null);
  }

  public static StateCodec writing(DataOutput out) {
    return new StateCodec(null, out);
  }

  public boolean reads() {
    return in != null;
  }

  /** One byte, from 0 to 255. */
  public int octet(int value) throws IOException {
    if (in != null) {
      return in.readUnsignedByte();
    }
    requireNonNull(out).writeByte(value);
    return value;
  }

  public int value(int value) throws IOException {
    if (in != null) {
      return in.readInt();
    }
    requireNonNull(out).writeInt(value);
    return value;
  }

  public long value(long value) throws IOException {
    if (in != null) {
      return in.readLong();
    }
    requireNonNull(out).writeLong(value);
    return value;
  }

  public String value(String value) throws IOException {
    if (in != null) {
      return in.readUTF();
    }
    requireNonNull(out).writeUTF(value);
    return value;
  }

  public boolean value(boolean value) throws IOException {
    return octet(value ? 1 : 0) != 0;
  }

  public float value(float value) throws IOException {
    return Float.intBitsToFloat(value(Float.floatToIntBits(value)));
  }

  public double value(double value) throws IOException {
    return Double.longBitsToDouble(value(Double.doubleToLongBits(value)));
  }

  public void values(double[] table) throws IOException {
    for (int i = 0; i < table.length; i++) {
      table[i] = value(table[i]);
    }
  }

  /** A table that is mostly zeros: for each eight values, a byte of flags and those not zero. */
  public void sparse(double[] table) throws IOException {
    for (int first = 0; first < table.length; first += Byte.SIZE) {
      int end = Math.min(table.length, first + Byte.SIZE);
      int flags = 0;
      for (int i = first; i < end; i++) {
        flags |= table[i] != 0 ? 1 << (i - first) : 0;
      }
      flags = octet(flags);
      for (int i = first; i < end; i++, flags >>= 1) {
        table[i] = (flags & 1) != 0 ? value(table[i]) : 0;
      }
    }
  }

  /** A count and then the items. In reading, the layout gets {@code blank} for each stored one. */
  public <T> void each(Collection<T> items, T blank, ItemLayout<T> layout) throws IOException {
    int count = value(items.size());
    for (T item : reads() ? Collections.nCopies(count, blank) : items) {
      layout.transfer(item);
    }
  }
}
