package rebateadvisor.precompute.tables;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import rebateadvisor.precompute.modelfile.ModelFile;
import rebateadvisor.solver.design.Design;
import rebateadvisor.solver.design.RebateDesigner;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.Model;

/** A chain with rows enough that its design and its writing are shared between threads. */
class ChainTablesTest {
  @TempDir Path directory;

  private static Model chain(String rebate) {
    StringBuilder yaml =
        new StringBuilder(
            """
            book: CHAIN
            tick: 0.01
            spread_levels: 3
            maker: {horizon_seconds: 1, delta: {limit: 9, running_penalty: 0.05, terminal_penalty: 0.05}, max_take: 2, take_rate: 1}
            fees: {per_contract: 0.001, per_order: 0}
            numerics: {method: averaged}
            rebate: {target_rate: [0, 0.001, 0.002], %s}
            options:
            """
                .formatted(rebate));
    for (int option = 0; option < 30; option++) {
      String rates =
          String.format(
              Locale.ROOT,
              "{touch: [0.01, 0.005, 0], improve: [0.1, %.3f, 0.01]}",
              0.02 + 0.001 * option);
      yaml.append(
          String.format(
              Locale.ROOT,
              "- {symbol: O%d, delta: %.2f, spread_shares: [0.2, 0.5, 0.3], fill_rates: {bid: %s,"
                  + " ask: %3$s}}%n",
              option,
              0.13 * (option % 6) - 0.31,
              rates));
    }
    return ModelFile.parse(yaml.toString(), "chain.yaml");
  }

  @ParameterizedTest
  @ValueSource(strings = {"two_tick: both", "two_tick: one_side", "payable: true"})
  @Tag("slow")
  void everyRowComesBackToTheBitWhateverTheThreads(String rebate) throws IOException {
    Design alone = RebateDesigner.design(chain(rebate), 1);
    TableWriter.write(alone, directory.resolve("one"));
    TableWriter.write(RebateDesigner.design(chain(rebate), 2), directory.resolve("two"), 2);

    try (Tables one = Tables.open(directory.resolve("one"));
        Tables two = Tables.open(directory.resolve("two"))) {
      assertThat(two.summary()).isEqualTo(alone.summary());
      TableReader reader = two.newReader();
      for (Cell cell : two.layout().scheduledCells()) {
        assertThat(
                IntStream.range(0, alone.grid().nodes())
                    .filter(
                        node ->
                            !Objects.equals(reader.anyRow(cell, node), alone.anyRow(cell, node))))
            .as("nodes of %s that differ", cell)
            .isEmpty();
      }
      assertThat(policy(two).equals(policy(one))).isTrue();
    }
  }

  @Test
  void aRowStoresLittleMoreThanItsTouchRebate() throws IOException {
    Design design = RebateDesigner.design(chain("two_tick: both"), 1);
    TableWriter.write(design, directory);

    long bytes = Files.size(directory.resolve(Manifest.read(directory).fileName(Part.SCHEDULE)));

    assertThat(bytes).isLessThan(12 * design.summary().rows());
  }

  @Test
  void aReadAfterClosingIsAnExceptionAndNoCrash() {
    TableWriter.write(SampleDesigns.PAIR, directory);
    TableReader reader;
    try (Tables tables = Tables.open(directory)) {
      reader = tables.newReader();
    }
    reader.at(new int[] {2, 2}, 1);

    assertThatThrownBy(() -> reader.hedgeLots(0)).isInstanceOf(IndexOutOfBoundsException.class);
  }

  private static String policy(Tables tables) throws IOException {
    StringWriter csv = new StringWriter();
    new TableExport(tables, csv).policy();
    return csv.toString();
  }
}
