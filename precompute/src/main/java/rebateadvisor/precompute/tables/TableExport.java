package rebateadvisor.precompute.tables;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import rebateadvisor.precompute.text.CsvText;
import rebateadvisor.precompute.text.Decimals;
import rebateadvisor.solver.design.RebateRow;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.DeltaRange;
import rebateadvisor.solver.model.Side;
import rebateadvisor.solver.scheme.RiskGrid;

/** The tables as CSV, streamed. docs/reference/tables.md lists the columns. */
public final class TableExport {
  private final Tables tables;
  private final TableLayout layout;
  private final CsvWriter csv;
  private final List<String> symbols;
  private final List<String> nodeColumns;
  private final List<List<String>> nodeFields;

  /** The methods throw {@link UncheckedIOException} as soon as {@code out} fails. */
  public TableExport(Tables tables, Writer out) {
    this.tables = tables;
    layout = tables.layout();
    csv = CsvWriter.builder().lineDelimiter(LineDelimiter.LF).build(out);
    symbols =
        tables.model().book().options().stream()
            .map(option -> CsvText.of(option.symbol()))
            .toList();
    RiskGrid grid = tables.grid();
    nodeColumns = grid.hasVega() ? List.of("delta", "vega") : List.of("delta");
    nodeFields =
        IntStream.range(0, grid.nodes())
            .mapToObj(
                node ->
                    grid.hasVega()
                        ? List.of(
                            Decimals.format(grid.delta(node)), Decimals.format(grid.vega(node)))
                        : List.of(Decimals.format(grid.delta(node))))
            .toList();
  }

  public void rebates() throws IOException {
    write(
        List.of("symbol", "side", "spread_ticks"),
        nodeColumns,
        "target",
        "lub",
        "mfr",
        "improve_rebate",
        "touch_rebate",
        "feasible",
        "verified",
        "quoting_gain");
    TableReader reader = tables.newReader();
    for (Cell cell : layout.scheduledCells()) {
      List<String> key =
          List.of(
              symbols.get(cell.option()),
              cell.side().label(),
              Integer.toString(cell.spreadTicks()));
      for (int node = 0; node < layout.nodes(); node++) {
        RebateRow row = reader.row(cell, node);
        if (row != null) {
          write(
              key,
              nodeFields.get(node),
              ScheduleLine.targetLabel(row),
              Decimals.format(row.lub()),
              Decimals.format(row.mfr()),
              Decimals.format(row.improveRebate()),
              Decimals.format(row.touchRebate()),
              Boolean.toString(row.feasible()),
              Boolean.toString(row.verified()),
              Decimals.format(row.quotingGain()));
        }
      }
    }
    csv.flush();
  }

  /** The schedule in as few lines as state it exactly. */
  public void schedule() throws IOException {
    List<ScheduleLine> lines = ScheduleLine.of(tables);
    csv.writeRecord(
        "symbol",
        "side",
        "spread_ticks",
        "delta_from",
        "delta_to",
        "target",
        "improve_rebate",
        "touch_rebate");
    for (ScheduleLine line : lines) {
      Cell cell = line.cell();
      DeltaRange deltas = line.deltas();
      csv.writeRecord(
          symbols.get(cell.option()),
          cell.side().label(),
          Integer.toString(cell.spreadTicks()),
          deltas.from() == null ? "" : Decimals.format(deltas.from()),
          deltas.to() == null ? "" : Decimals.format(deltas.to()),
          line.target(),
          cell.spreadTicks() == 1 ? "" : Decimals.format(line.improveRebate()),
          Decimals.format(line.touchRebate()));
    }
    csv.flush();
  }

  /** The schedule in money, for a fee filing. */
  public void filing() throws IOException {
    FilingTable.rows(tables).forEach(csv::writeRecord);
    csv.flush();
  }

  public void value() throws IOException {
    write(List.of("spreads"), nodeColumns, "value");
    RowMap values = tables.map(Part.VALUE);
    for (int state = 0; state < layout.states(); state++) {
      List<String> key = List.of(layout.stateLabel(state));
      for (int node = 0; node < layout.nodes(); node++) {
        write(
            key,
            nodeFields.get(node),
            Decimals.format(values.getDouble(layout.row(state, node), 0)));
      }
    }
    csv.flush();
  }

  public void policy() throws IOException {
    write(
        List.of("spreads"),
        nodeColumns,
        "symbol",
        "bid",
        "ask",
        "unpaid_bid",
        "unpaid_ask",
        "take");
    TableReader reader = tables.newReader();
    Book book = tables.model().book();
    for (int slot = 0; slot < layout.slots(); slot++) {
      List<String> key = List.of(layout.slotLabel(slot));
      int[] spreadTicks = layout.spreadTicks(slot);
      for (int node = 0; node < layout.nodes(); node++) {
        reader.at(spreadTicks, node);
        for (int option = 0; option < layout.options(); option++) {
          write(
              key,
              nodeFields.get(node),
              symbols.get(option),
              reader.regime(option, Side.BID).label(),
              reader.regime(option, Side.ASK).label(),
              reader.unpaidRegime(option, Side.BID).label(),
              reader.unpaidRegime(option, Side.ASK).label(),
              book.contracts(reader.hedgeLots(option)).toPlainString());
        }
      }
    }
    csv.flush();
  }

  private void write(List<String> key, List<String> node, String... rest) {
    List<String> fields = new ArrayList<>(key);
    fields.addAll(node);
    Collections.addAll(fields, rest);
    csv.writeRecord(fields);
  }
}
