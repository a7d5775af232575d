package rebateadvisor.solver.calibration;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import rebateadvisor.solver.internal.state.StateCodec;

/**
 * Stores a table that is mostly zeros: for each eight values, a byte of flags and those not zero.
 */
public final class SparseDoubles {
  private SparseDoubles() {}

  public static void write(double[] table, DataOutput out) throws IOException {
    StateCodec.writing(out).sparse(table);
  }

  public static void read(DataInput in, double[] table) throws IOException {
    StateCodec.reading(in).sparse(table);
  }
}
