package rebateadvisor.precompute.calibration;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import java.io.IOException;
import java.io.StringWriter;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import rebateadvisor.precompute.text.AtomicFiles;
import rebateadvisor.precompute.text.CsvText;
import rebateadvisor.precompute.text.Decimals;
import rebateadvisor.precompute.text.FileErrors;
import rebateadvisor.solver.calibration.Counts;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Cell;
import rebateadvisor.solver.model.InvalidInputException;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.Regime;
import rebateadvisor.solver.model.Side;

/** What calibration counted, before any prior, as CSV. */
public final class CountsCsv {
  /** Seconds and points show six decimals, and up to nine where there are any. */
  private static final int LEAST_DECIMALS = 6;

  private CountsCsv() {}

  /** The terms of Eq. 54. */
  public static void write(Book book, Counts counts, Path file) {
    List<List<String>> rows = new ArrayList<>();
    rows.add(List.of("symbol", "side", "spread_ticks", "seconds", "touch_fills", "improve_fills"));
    for (Cell cell : book.cells()) {
      rows.add(
          List.of(
              symbol(book, cell),
              cell.side().label(),
              Integer.toString(cell.spreadTicks()),
              seconds(counts, cell),
              Decimals.format(counts.fills(cell, Regime.TOUCH)),
              Decimals.format(counts.fills(cell, Regime.IMPROVE))));
    }
    write(rows, file);
  }

  /** The queue rule's fills and mark-outs, then the model's figures, then the makers' own. */
  public static void writeMarkouts(Model model, Counts counts, Path file) {
    Book book = model.book();
    List<List<String>> rows = new ArrayList<>();
    rows.add(
        List.of(
            "symbol",
            "side",
            "regime",
            "spread_ticks",
            "seconds",
            "fills",
            "marked_fills",
            "markout_sum",
            "fill_rate",
            "adverse_selection",
            "makers_marked_fills",
            "makers_markout_sum"));
    for (int option = 0; option < book.options().size(); option++) {
      for (Side side : Side.values()) {
        for (Regime regime : Regime.QUOTED) {
          for (int ticks = 1; ticks <= book.spreadLevels(); ticks++) {
            Cell cell = new Cell(option, side, ticks);
            rows.add(
                List.of(
                    symbol(book, cell),
                    side.label(),
                    regime.label(),
                    Integer.toString(ticks),
                    seconds(counts, cell),
                    Decimals.format(counts.fills(cell, regime)),
                    Decimals.format(counts.markouts().fills(cell, regime)),
                    points(counts.markouts().sum(cell, regime)),
                    Decimals.format(model.fillRate(cell).perSecond(regime)),
                    Decimals.format(model.lossPerFill(cell, regime)),
                    Decimals.format(counts.makers().markouts().fills(cell, regime)),
                    points(counts.makers().markouts().sum(cell, regime))));
          }
        }
      }
    }
    write(rows, file);
  }

  private static String symbol(Book book, Cell cell) {
    return CsvText.of(book.options().get(cell.option()).symbol());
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

  private static void write(List<List<String>> rows, Path file) {
    StringWriter text = new StringWriter();
    try {
      try (CsvWriter csv = CsvWriter.builder().lineDelimiter(LineDelimiter.LF).build(text)) {
        rows.forEach(csv::writeRecord);
      }
      AtomicFiles.write(file, text.toString());
    } catch (IOException e) {
      throw new InvalidInputException("cannot write " + file + ": " + FileErrors.reason(e), e);
    }
  }
}
