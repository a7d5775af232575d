package rebateadvisor.precompute.calibration;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.stream.Stream;
import rebateadvisor.precompute.text.CsvTable;
import rebateadvisor.precompute.text.CsvText;
import rebateadvisor.precompute.text.Decimals;
import rebateadvisor.solver.calibration.Counts;
import rebateadvisor.solver.calibration.MarkoutCounts;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.Regime;

/** What calibration counted, before any prior, as CSV. */
public final class CountsCsv {
  /** Seconds and points show six decimals, and up to nine where there are any. */
  private static final int LEAST_DECIMALS = 6;

  private CountsCsv() {}

  /** The terms of Eq. 54. */
  public static void write(Book book, Counts counts, Path file) throws IOException {
    new CsvTable<Cell>()
        .cell(book, cell -> cell)
        .text("seconds", cell -> seconds(counts, cell))
        .number("touch_fills", cell -> counts.fills(cell, Regime.TOUCH))
        .number("improve_fills", cell -> counts.fills(cell, Regime.IMPROVE))
        .write(book.cells().stream(), file);
  }

  /** The queue rule's fills and mark-outs, then the model's figures, then the makers' own. */
  public static void writeMarkouts(Model model, Counts counts, Path file) throws IOException {
    record Row(Cell cell, Regime regime) {}
    Book book = model.book();
    MarkoutCounts own = counts.makers().markouts();
    Stream<Row> rows =
        book.cells().stream()
            .flatMap(cell -> Regime.QUOTED.stream().map(regime -> new Row(cell, regime)))
            .sorted(
                Comparator.comparing((Row row) -> row.cell.option())
                    .thenComparing(row -> row.cell.side())
                    .thenComparing(Row::regime));
    new CsvTable<Row>()
        .text("symbol", row -> CsvText.of(book.options().get(row.cell.option()).symbol()))
        .text("side", row -> row.cell.side().label())
        .text("regime", row -> row.regime.label())
        .text("spread_ticks", row -> row.cell.spreadTicks())
        .text("seconds", row -> seconds(counts, row.cell))
        .number("fills", row -> counts.fills(row.cell, row.regime))
        .number("marked_fills", row -> counts.markouts().fills(row.cell, row.regime))
        .text("markout_sum", row -> points(counts.markouts().sum(row.cell, row.regime)))
        .number("fill_rate", row -> model.fillRate(row.cell).perSecond(row.regime))
        .number("adverse_selection", row -> model.lossPerFill(row.cell, row.regime))
        .number("makers_marked_fills", row -> own.fills(row.cell, row.regime))
        .text("makers_markout_sum", row -> points(own.sum(row.cell, row.regime)))
        .write(rows, file);
  }

  private static String seconds(Counts counts, Cell cell) {
    return padded(Decimals.shortest(counts.secondsAtSpread(cell.option(), cell.spreadTicks())));
  }

  /** Prices have nine decimals, so any beyond are rounding in the sum. */
  private static String points(double sum) {
    return padded(BigDecimal.valueOf(sum).setScale(9, RoundingMode.HALF_EVEN).stripTrailingZeros());
  }

  private static String padded(BigDecimal number) {
    return number.setScale(Math.max(LEAST_DECIMALS, number.scale())).toPlainString();
  }
}
