package rebateadvisor.precompute.tables;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import rebateadvisor.solver.design.Design;

/** Writes a design's policy and value maps, row by row in the order of {@link TableLayout}. */
final class DesignRows {

  private final Design design;
  private final TableLayout layout;
  private final int nodes;

  /** The solver works out a whole state's hedges at a time, so the current state's are kept. */
  private int state = -1;

  private int[][] hedgeLots = {};
  private int[] spreadTicks = {};

  DesignRows(Design design, TableLayout layout) {
    this.design = design;
    this.layout = layout;
    this.nodes = layout.nodes();
  }

  void writePolicy(Path file) throws IOException {
    RowMap.write(file, (long) layout.slots() * nodes, layout.policyRowBytes(), this::putPolicy);
  }

  void writeValue(Path file) throws IOException {
    RowMap.write(
        file,
        (long) layout.states() * nodes,
        Double.BYTES,
        (row, bytes) -> bytes.putDouble(design.value((int) (row / nodes), (int) (row % nodes))));
  }

  private void putPolicy(long row, ByteBuffer bytes) {
    int slot = (int) (row / nodes);
    int node = (int) (row % nodes);
    if (node == 0) {
      spreadTicks = layout.spreadTicks(slot);
    }
    if (state != layout.stateOfSlot(slot)) {
      state = layout.stateOfSlot(slot);
      hedgeLots = design.policy().hedgeLots(state);
    }
    for (int option = 0; option < spreadTicks.length; option++) {
      int lots = hedgeLots[node][option];
      PolicyEntry.put(bytes, design.policy(), state, option, spreadTicks[option], node, lots);
    }
  }
}
