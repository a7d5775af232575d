package rebateadvisor.precompute.tables;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.StringWriter;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import rebateadvisor.precompute.modelfile.ModelFile;
import rebateadvisor.solver.design.Design;
import rebateadvisor.solver.design.RebateDesigner;
import rebateadvisor.solver.model.AdverseSelection;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.Option;
import rebateadvisor.solver.model.Regime;
import rebateadvisor.solver.model.Side;
import rebateadvisor.solver.model.SpreadShares;

/** Rates per contract and held rates, from the model file to the tables and back. */
class PayTablesTest {
  private static final Model MIXED = ModelFile.read(Path.of("../examples/per-contract.yaml"));

  @TempDir Path directory;

  private Tables solve(Design design) {
    TableWriter.write(design, directory);
    return Tables.open(directory);
  }

  @Test
  void ratesPerContractAreStoredExportedAndFiled() throws IOException {
    Design design = RebateDesigner.design(MIXED, 1);
    double rate = design.schedule().rebatePerContract(new Cell(0, Side.BID, 3), Regime.IMPROVE);
    StringWriter schedule = new StringWriter();
    StringWriter filing = new StringWriter();

    try (Tables tables = solve(design)) {
      TableReader reader = tables.newReader();
      for (Cell cell : MIXED.book().cells()) {
        for (int node = 0; node < design.grid().nodes(); node++) {
          assertThat(reader.anyRow(cell, node)).isEqualTo(design.anyRow(cell, node));
        }
      }
      reader.at(new int[] {3, 3, 3}, design.grid().nodes() - 1);
      assertThat(reader.improvePerContract(0, Side.BID))
          .as("even at her limit")
          .isEqualTo(rate)
          .isPositive();
      assertThat(tables.model()).isEqualTo(MIXED);
      new TableExport(tables, schedule).schedule();
      new TableExport(tables, filing).filing();
    }

    assertThat(schedule.toString().lines())
        .startsWith(
            "symbol,side,spread_ticks,delta_from,delta_to,target,improve_rebate,touch_rebate,improve_per_contract,touch_per_contract")
        .filteredOn(line -> line.startsWith("SPY270115C00600000,bid,3,"))
        .containsExactly("SPY270115C00600000,bid,3,,,improve,0,0," + rate + ",0");
    assertThat(filing.toString().lines())
        .contains(
            "SPY270115C00600000,bid,3,1,,,0.00,0.00," + BigDecimal.valueOf(rate).movePointRight(2))
        .anyMatch(
            line -> line.startsWith("SPY270115C00750000,bid,3,") && line.endsWith(",0.00,0.00"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"second", "contract"})
  void heldRatesStayWhileNewSeriesAreDesignedAroundThem(String per) {
    Model old =
        ModelFile.parse(
            ModelFile.toYaml(MIXED).replace("per: contract", "per: " + per)
                + "profiles: {shy: {makers: [MM2], delta: {running_penalty: 0.05}}}\n",
            "old.yaml");
    Design before = RebateDesigner.design(old, 1);
    List<Option> options;
    try (Tables tables = solve(before)) {
      options = new ArrayList<>(tables.optionsWithRatesHeld());
    }
    IntStream.range(0, 12)
        .forEach(i -> options.add(Option.of("NEW" + i, BigDecimal.valueOf(325 + 25 * i, 3))));
    Model listed = copyingTheFirstOption(old, old.book().withOptions(options));

    Design after =
        RebateDesigner.design(ModelFile.parse(ModelFile.toYaml(listed), "listed.yaml"), 1);

    assertThat(after.failure()).isEmpty();
    assertThat(after.whyNotPayable()).isEmpty();
    assertSameRates(before, after);
    assertSameRates(before.profiles().get("shy"), after.profiles().get("shy"));
    // The ninth new series has about the delta of the first old one.
    assertThat(meanPerSecond(after, 3 + 8) / meanPerSecond(before, 0)).isBetween(0.5, 3.0);
  }

  private static double meanPerSecond(Design design, int option) {
    return design
        .schedule()
        .meanIn(design.model())
        .rebatePerSecond(new Cell(option, Side.ASK, 3), design.grid().flatNode(), Regime.IMPROVE);
  }

  private static void assertSameRates(Design before, Design after) {
    double[] none = new double[after.model().book().options().size()];
    for (Cell cell : before.model().book().cells()) {
      for (int node : before.problem().openNodes(cell)) {
        int same = after.grid().place(none, before.grid().delta(node).doubleValue()).node();
        for (Regime regime : Regime.QUOTED) {
          assertThat(after.anyRow(cell, same).rebate(regime))
              .isEqualTo(before.anyRow(cell, node).rebate(regime));
        }
      }
    }
  }

  private static Model copyingTheFirstOption(Model old, Book book) {
    UnaryOperator<Cell> source =
        cell -> cell.option() < 3 ? cell : new Cell(0, cell.side(), cell.spreadTicks());
    return new Model(
        book,
        book.cells().stream().map(source).map(old::fillRate).toList(),
        SpreadShares.of(book, cell -> ((SpreadShares) old.spreads()).share(0, cell.spreadTicks())),
        book.cells().stream()
            .map(source)
            .map(cell -> old.fillBases().get(old.book().cellIndex(cell)))
            .toList(),
        AdverseSelection.of(
            book,
            (cell, regime) -> old.lossPerFill(source.apply(cell), regime),
            (cell, regime) -> old.lossPerFill(source.apply(cell), regime),
            option -> 0.03),
        old.variation());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "second | {side: bid, spread_ticks: 5, improve: 1} | spread_ticks in held_rates",
        "second | {side: bid, spread_ticks: 2, improve: 1, touch: 2} | no more than improve",
        "second | {side: bid, spread_ticks: 2, to: 1}, {side: bid, spread_ticks: 2, from: 1} | not"
            + " overlap",
        "contract | {side: bid, spread_ticks: 2, to: 1, improve: 1} | at every delta",
        "contract | {side: bid, spread_ticks: 2, improve: -1, touch: -1} | for improving only"
      })
  void badHeldRatesAreRefused(String per, String lines, String rule) {
    String yaml =
        ModelFile.toYaml(MIXED)
            .replace(
                "    delta: 0.05\n",
                "    delta: 0.05\n    held_rates: {per: %s, lines: [%s]}\n".formatted(per, lines));

    assertThatThrownBy(() -> ModelFile.parse(yaml, "held.yaml"))
        .hasMessageContainingAll("held.yaml", rule);
  }
}
