package rebateadvisor.precompute.text;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.scheme.RiskGrid;

/** The columns of a CSV file, each with its name and how a row gives its field. */
public final class CsvTable<R> {
  private final Map<String, Function<R, String>> columns = new LinkedHashMap<>();

  public CsvTable<R> text(String name, Function<R, Object> field) {
    columns.put(name, row -> field.apply(row).toString());
    return this;
  }

  public CsvTable<R> number(String name, ToDoubleFunction<R> field) {
    return text(name, row -> Decimals.format(field.applyAsDouble(row)));
  }

  /** Adds {@code symbol}, {@code side} and {@code spread_ticks}. */
  public CsvTable<R> cell(Book book, Function<R, Cell> cell) {
    List<String> symbols =
        book.options().stream().map(option -> CsvText.of(option.symbol())).toList();
    return text("symbol", row -> symbols.get(cell.apply(row).option()))
        .text("side", row -> cell.apply(row).side().label())
        .text("spread_ticks", row -> cell.apply(row).spreadTicks());
  }

  /** Adds {@code delta}, and {@code vega} if the grid has it. */
  public CsvTable<R> node(RiskGrid grid, ToIntFunction<R> node) {
    List<String> deltas =
        IntStream.range(0, grid.nodes()).mapToObj(grid::delta).map(Decimals::format).toList();
    List<String> vegas =
        IntStream.range(0, grid.hasVega() ? grid.nodes() : 0)
            .mapToObj(grid::vega)
            .map(Decimals::format)
            .toList();
    text("delta", row -> deltas.get(node.applyAsInt(row)));
    return grid.hasVega() ? text("vega", row -> vegas.get(node.applyAsInt(row))) : this;
  }

  /**
   * Streams the header and the rows, and throws {@link UncheckedIOException} if the writer fails.
   */
  public void write(Stream<R> rows, Writer out) throws IOException {
    CsvWriter csv = CsvWriter.builder().lineDelimiter(LineDelimiter.LF).build(out);
    csv.writeRecord(columns.keySet());
    rows.forEach(
        row ->
            csv.writeRecord(columns.values().stream().map(column -> column.apply(row)).toList()));
    csv.flush();
  }

  /** Replaces the file atomically. */
  public void write(Stream<R> rows, Path file) throws IOException {
    StringWriter text = new StringWriter();
    write(rows, text);
    AtomicFiles.writeOrRefuse(file, text.toString());
  }
}
