package rebateadvisor.solver.calibration;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/**
 * Stores a table that is mostly zeros: for each eight values, a byte of flags and those not zero.
 */
public final class SparseDoubles {
  private SparseDoubles() {}

  public static void write(double[] table, DataOutput out) throws IOException {
    for (int first = 0; first < table.length; first += Byte.SIZE) {
      int end = Math.min(table.length, first + Byte.SIZE);
      int flags = 0;
      for (int i = first; i < end; i++) {
        flags |= table[i] != 0 ? 1 << (i - first) : 0;
      }
      out.writeByte(flags);
      for (int i = first; i < end; i++) {
        if (table[i] != 0) {
          out.writeDouble(table[i]);
        }
      }
    }
  }

  public static void read(DataInput in, double[] table) throws IOException {
    int flags = 0;
    for (int i = 0; i < table.length; i++) {
      flags = i % Byte.SIZE == 0 ? in.readUnsignedByte() : flags >> 1;
      table[i] = (flags & 1) != 0 ? in.readDouble() : 0;
    }
  }
}
