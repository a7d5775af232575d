package rebateadvisor.precompute.tables;

import java.io.IOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import rebateadvisor.precompute.text.CsvTable;
import rebateadvisor.precompute.text.CsvText;
import rebateadvisor.precompute.text.Decimals;
import rebateadvisor.solver.design.RebateRow;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.Side;

/**
 * The tables as CSV, streamed. docs/reference/tables.md lists the columns. The methods throw {@link
 * UncheckedIOException} as soon as the writer fails.
 */
public record TableExport(Tables tables, Writer out) {
  public void rebates() throws IOException {
    record Row(Cell cell, int node, RebateRow terms) {}
    TableReader reader = tables.newReader();
    Function<Cell, Stream<Row>> rows =
        cell ->
            nodes()
                .flatMap(
                    node ->
                        Stream.ofNullable(reader.row(cell, node))
                            .map(row -> new Row(cell, node, row)));
    new CsvTable<Row>()
        .cell(tables.model().book(), Row::cell)
        .node(tables.grid(), Row::node)
        .text("target", row -> ScheduleLine.targetLabel(row.terms))
        .number("lub", row -> row.terms.lub())
        .number("mfr", row -> row.terms.mfr())
        .number("improve_rebate", row -> row.terms.improveRebate())
        .number("touch_rebate", row -> row.terms.touchRebate())
        .text("feasible", row -> row.terms.feasible())
        .text("verified", row -> row.terms.verified())
        .number("quoting_gain", row -> row.terms.quotingGain())
        .write(tables.layout().scheduledCells().stream().flatMap(rows), out);
  }

  /** The schedule in as few lines as state it exactly. */
  public void schedule() throws IOException {
    new CsvTable<ScheduleLine>()
        .cell(tables.model().book(), ScheduleLine::cell)
        .text("delta_from", line -> end(line.deltas().from()))
        .text("delta_to", line -> end(line.deltas().to()))
        .text("target", ScheduleLine::target)
        .text(
            "improve_rebate",
            line ->
                line.cell().spreadTicks() == 1 ? "" : Decimals.format(line.improve().perSecond()))
        .number("touch_rebate", line -> line.touch().perSecond())
        .text(
            "improve_per_contract",
            line ->
                line.cell().spreadTicks() == 1 ? "" : Decimals.format(line.improve().perContract()))
        .number("touch_per_contract", line -> line.touch().perContract())
        .write(ScheduleLine.of(tables, true).stream(), out);
  }

  /** The schedule in money, for a fee filing. */
  public void filing() throws IOException {
    new FilingTable(tables).write(out);
  }

  public void value() throws IOException {
    record Row(int state, String spreads, int node) {}
    TableLayout layout = tables.layout();
    RowMap values = tables.map(Part.VALUE);
    IntFunction<Stream<Row>> rows =
        state -> {
          String spreads = layout.stateLabel(state);
          return nodes().map(node -> new Row(state, spreads, node));
        };
    new CsvTable<Row>()
        .text("spreads", Row::spreads)
        .node(tables.grid(), Row::node)
        .number("value", row -> values.getDouble(layout.row(row.state, row.node), 0))
        .write(IntStream.range(0, layout.states()).boxed().flatMap(rows::apply), out);
  }

  public void policy() throws IOException {
    // The reader stands at a row's spreads and node while that row is written.
    record Row(String spreads, int node, int option) {}
    TableLayout layout = tables.layout();
    TableReader reader = tables.newReader();
    Book book = tables.model().book();
    IntFunction<Stream<Row>> rows =
        slot -> {
          String spreads = layout.slotLabel(slot);
          int[] spreadTicks = layout.spreadTicks(slot);
          return nodes()
              .flatMap(
                  node -> {
                    reader.at(spreadTicks, node);
                    return IntStream.range(0, layout.options())
                        .mapToObj(option -> new Row(spreads, node, option));
                  });
        };
    new CsvTable<Row>()
        .text("spreads", Row::spreads)
        .node(tables.grid(), Row::node)
        .text("symbol", row -> CsvText.of(book.options().get(row.option).symbol()))
        .text("bid", row -> reader.regime(row.option, Side.BID).label())
        .text("ask", row -> reader.regime(row.option, Side.ASK).label())
        .text("unpaid_bid", row -> reader.unpaidRegime(row.option, Side.BID).label())
        .text("unpaid_ask", row -> reader.unpaidRegime(row.option, Side.ASK).label())
        .text("take", row -> book.contracts(reader.hedgeLots(row.option)).toPlainString())
        .write(IntStream.range(0, layout.slots()).boxed().flatMap(rows::apply), out);
  }

  private Stream<Integer> nodes() {
    return IntStream.range(0, tables.grid().nodes()).boxed();
  }

  private static String end(@Nullable BigDecimal delta) {
    return delta == null ? "" : Decimals.format(delta);
  }
}
