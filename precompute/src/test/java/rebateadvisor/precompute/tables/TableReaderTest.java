package rebateadvisor.precompute.tables;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import rebateadvisor.precompute.modelfile.ModelVersion;
import rebateadvisor.solver.design.Design;
import rebateadvisor.solver.design.RebateRow;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.Regime;
import rebateadvisor.solver.model.Side;
import rebateadvisor.solver.model.SpreadStates;

class TableReaderTest {
  @TempDir Path directory;

  @ParameterizedTest
  @MethodSource("rebateadvisor.precompute.tables.SampleDesigns#all")
  void givesBackTheWholeDesign(Design design) {
    TableWriter.write(design, directory);
    SpreadStates states = SpreadStates.of(design.model().book());
    try (Tables tables = Tables.open(directory)) {
      assertThat(tables.model()).isEqualTo(design.model());
      assertThat(tables.version()).isEqualTo(ModelVersion.of(design.model()));
      assertThat(tables.summary()).isEqualTo(design.summary());
      TableReader reader = tables.newReader();
      for (int joint = 0; joint < states.count(); joint++) {
        int[] spreads = {states.spreadTicks(joint, 0), states.spreadTicks(joint, 1)};
        int state = design.model().averaged() ? 0 : joint;
        int[][] hedgeLots = design.policy().hedgeLots(state);
        for (int node = 0; node < design.grid().nodes(); node++) {
          reader.at(spreads, node);
          assertThat(new int[] {reader.hedgeLots(0), reader.hedgeLots(1)})
              .isEqualTo(hedgeLots[node]);
          for (Cell cell : design.model().book().cells()) {
            assertThat(reader.row(cell, node)).isEqualTo(design.row(cell, node));
            if (cell.spreadTicks() == spreads[cell.option()]) {
              assertAnswers(reader, design, state, cell, node);
            }
          }
        }
      }
    }
  }

  private static void assertAnswers(
      TableReader reader, Design design, int state, Cell cell, int node) {
    int option = cell.option();
    Side side = cell.side();
    RebateRow row = design.row(cell, node);
    if (row == null) {
      boolean closed = design.grid().after(node, option, side) < 0;
      double rate = closed ? 0 : design.model().book().rebate().targetRate(1);
      row =
          new RebateRow(
              closed ? Regime.STAND_ASIDE : Regime.TOUCH,
              Double.NaN,
              Double.NaN,
              rate,
              rate,
              true,
              true,
              0);
    }
    assertThat(reader.regime(option, side)).isEqualTo(design.policy().regime(state, cell, node));
    assertThat(reader.unpaidRegime(option, side))
        .isEqualTo(design.policy().unpaidRegime(state, cell, node));
    assertThat(
            List.of(
                reader.target(option, side),
                reader.lub(option, side),
                reader.mfr(option, side),
                reader.improveRebate(option, side),
                reader.touchRebate(option, side),
                reader.verified(option, side)))
        .isEqualTo(
            List.of(
                row.target(),
                row.lub(),
                row.mfr(),
                row.improveRebate(),
                row.touchRebate(),
                row.verified()));
  }

  @Test
  void refusesASpreadOrNodeOutsideTheTables() {
    TableWriter.write(SampleDesigns.PAIR, directory);
    try (Tables tables = Tables.open(directory)) {
      TableReader reader = tables.newReader();

      assertThatThrownBy(() -> reader.regime(0, Side.BID))
          .isInstanceOf(IndexOutOfBoundsException.class);
      assertThatThrownBy(() -> reader.at(new int[] {1, 3}, 0))
          .isInstanceOf(IndexOutOfBoundsException.class);
      assertThatThrownBy(() -> reader.at(new int[] {1, 2}, tables.grid().nodes()))
          .isInstanceOf(IndexOutOfBoundsException.class);
    }
  }

  @Test
  void lookupsAllocateNothing() {
    TableWriter.write(SampleDesigns.AVERAGED, directory);
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    int lookups = 50_000;
    try (Tables tables = Tables.open(directory)) {
      TableReader reader = tables.newReader();
      double first = lookUp(reader, tables.grid().nodes(), lookups);

      long bytesBefore = threads.getCurrentThreadAllocatedBytes();
      double second = lookUp(reader, tables.grid().nodes(), lookups);
      long bytes = threads.getCurrentThreadAllocatedBytes() - bytesBefore;

      assertThat(second).isEqualTo(first);
      // One object a lookup would be sixteen times this.
      assertThat(bytes).isLessThan(lookups);
    }
  }

  private static double lookUp(TableReader reader, int nodes, int lookups) {
    int[] spreads = new int[2];
    double sum = 0;
    for (int i = 0; i < lookups; i++) {
      spreads[0] = 1 + i % 3;
      spreads[1] = 1 + i / 3 % 3;
      reader.at(spreads, i * 31 % nodes);
      for (int option = 0; option < 2; option++) {
        sum +=
            reader.regime(option, Side.BID).ordinal()
                + reader.hedgeLots(option)
                + reader.touchRebate(option, Side.BID)
                + reader.improveRebate(option, Side.ASK);
      }
    }
    return sum;
  }
}
